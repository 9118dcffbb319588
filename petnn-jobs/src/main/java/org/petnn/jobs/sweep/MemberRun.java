package org.petnn.jobs.sweep;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;
import org.apache.logging.log4j.LogManager;
import org.petnn.core.linalg.Threads;
import org.petnn.core.run.Plan;
import org.petnn.core.run.Workers;
import org.petnn.jobs.config.BadInputException;
import org.petnn.jobs.config.Specification;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Summary;
import org.petnn.jobs.run.Run;
import org.petnn.jobs.run.RunProgress;
import org.petnn.jobs.run.Start;
import org.petnn.spark.storage.FolderBusyException;

/**
 * Brings a member to its end in this process. It always resumes, so a second attempt goes on from
 * the first one's checkpoint, or waits for it and finds the work done.
 */
record MemberRun(Specification specification, Plan plan, RunFolder folder) {
  private static final Duration PAUSE = Duration.ofSeconds(1);
  private static final int OPENINGS = 3;

  static MemberRun of(Work work, RunFolder folder) {
    Specification specification = work.member().document().resolve();
    Plan kept = work.plan();
    return new MemberRun(specification, kept == null ? specification.plan() : kept, folder);
  }

  /** Runs on the calling thread alone, which the summary calls by the given name. */
  Summary whole(String placement) throws IOException, InterruptedException {
    return execute(run -> run.execute(Workers.on(Threads.SERIAL), placement, RunProgress.SILENT));
  }

  Summary execute(Function<Run, Summary> how) throws IOException, InterruptedException {
    try (Run run = open()) {
      return how.apply(run);
    }
  }

  private Run open() throws IOException, InterruptedException {
    for (int opening = 1; ; opening++) {
      try {
        return Run.open(specification, plan, folder, Start.RESUME);
      } catch (BadInputException e) {
        if (opening == OPENINGS) {
          throw e;
        }
        for (int look = 0; isBusy(); look++) {
          if (look == 0) {
            LogManager.getLogger(MemberRun.class).info("Waiting for the writer of {}.", folder);
          }
          Thread.sleep(PAUSE.toMillis());
        }
      }
    }
  }

  private boolean isBusy() throws IOException {
    try {
      folder.folder().lock().close();
      return false;
    } catch (FolderBusyException e) {
      return true;
    }
  }
}
