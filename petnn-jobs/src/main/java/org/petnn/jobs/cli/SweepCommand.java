package org.petnn.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import org.petnn.jobs.config.ProblemDocument;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.SweepFolder;
import org.petnn.jobs.folder.SweepResults;
import org.petnn.jobs.run.Start;
import org.petnn.jobs.sweep.Sweep;
import org.petnn.spark.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code petnn sweep}. */
@Command(
    name = "sweep",
    description = "Runs every combination under 'sweep:', and writes results.csv and a report.",
    footer = {
      "%nExamples:",
      "  petnn sweep conf/sweeps/rank-study.yaml",
      "  petnn sweep heat.yaml --set 'sweep.network.rank=[5, 10, 20]' --out runs/ranks",
      "  petnn sweep heat.yaml --set 'sweep.network.rank=[5, 10, 20, 30]' --out runs/ranks --resume"
    })
final class SweepCommand implements Callable<Integer> {
  private static final int ROWS_SHOWN = 100;

  @Spec private CommandSpec command;
  @Mixin private ProblemOptions problem;
  @Mixin private OutputOptions output;

  @Option(
      names = "--dry-run",
      description = "Validates and lists the members with their expected times, and runs none.")
  private boolean dryRun;

  @Option(names = "--strict", description = "Exits with 1 if a member's result carries a warning.")
  private boolean strict;

  @Override
  public Integer call() throws IOException {
    Start start = output.start();
    ProblemDocument document = problem.document();
    try (Cluster cluster = Cluster.of("petnn " + document.name(), output.master())) {
      SweepDisplay display =
          new SweepDisplay(command.commandLine().getErr(), Terminal.isOnStderr());
      Sweep sweep = new Sweep(document, cluster, display);
      if (dryRun) {
        print(sweep.estimates());
        return Main.DONE;
      }
      SweepFolder folder = new SweepFolder(output.folder(document.name()));
      boolean ours = output.isDefault() || !folder.folder().exists();
      try {
        SweepResults results = sweep.run(folder, start);
        print(results, folder);
        boolean refused = strict && results.rows().stream().anyMatch(SweepResults.Row::hasWarnings);
        if (refused) {
          command
              .commandLine()
              .getErr()
              .println("error: A result carries a warning, which --strict does not accept.");
        }
        return results.count(Status.COMPLETED) == results.rows().size() && !refused
            ? Main.DONE
            : Main.FAILED;
      } finally {
        if (ours) {
          folder.folder().deleteIfEmpty();
        }
      }
    }
  }

  private void print(Map<String, Double> estimates) {
    Columns table = new Columns("run", "rough time on one core");
    estimates.forEach((name, seconds) -> table.add(name, Figures.duration(seconds)));
    table.add("in all", Figures.duration(estimates.values().stream().reduce(0.0, Double::sum)));
    table.print(command.commandLine().getOut());
    command
        .commandLine()
        .getErr()
        .println(
            "Where a member chooses its own steps, its time is a guess that only orders the members.");
  }

  private void print(SweepResults results, SweepFolder folder) {
    PrintWriter out = command.commandLine().getOut();
    if (results.rows().size() <= ROWS_SHOWN) {
      Columns table = new Columns("run", "status", "rel_error", "time");
      for (SweepResults.Row row : results.rows()) {
        Double seconds = row.wallSeconds();
        table.add(
            row.run(),
            row.status() + (row.hasWarnings() ? ", with warnings" : ""),
            SweepDisplay.error(row),
            seconds == null ? "" : Figures.duration(seconds));
      }
      table.print(out);
    }
    long failed = results.count(Status.FAILED);
    long interrupted = results.count(Status.INTERRUPTED);
    long doubtful = results.rows().stream().filter(SweepResults.Row::hasWarnings).count();
    out.println(
        "%s of %s completed%s%s%s. The results are in %s"
            .formatted(
                results.count(Status.COMPLETED),
                results.rows().size(),
                doubtful == 0 ? "" : " (" + doubtful + " with warnings)",
                failed == 0 ? "" : ", " + failed + " failed",
                interrupted == 0 ? "" : ", " + interrupted + " interrupted",
                folder));
  }
}
