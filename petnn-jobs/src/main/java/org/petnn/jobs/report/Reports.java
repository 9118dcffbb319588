package org.petnn.jobs.report;

import java.io.IOException;
import org.petnn.jobs.config.Specification;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.SweepFolder;

/** Writes {@code report.html} into a folder, from the files that are there. */
public final class Reports {
  private Reports() {}

  /** The report of a run, however it ended. The specification brings the reference data. */
  public static void write(RunFolder run, Specification specification) throws IOException {
    run.folder().write(RunFolder.REPORT, RunReport.of(run, specification).toBytes());
  }

  /** The report of a sweep. Its members have their own. */
  public static void write(SweepFolder sweep) throws IOException {
    sweep.folder().write(RunFolder.REPORT, SweepReport.of(sweep.name(), sweep.results()).toBytes());
  }
}
