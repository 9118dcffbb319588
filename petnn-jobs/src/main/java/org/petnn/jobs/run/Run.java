package org.petnn.jobs.run;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Plan;
import org.petnn.core.run.State;
import org.petnn.core.run.Workers;
import org.petnn.jobs.config.BadInputException;
import org.petnn.jobs.config.Specification;
import org.petnn.jobs.folder.Metrics;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.Summary;
import org.petnn.jobs.report.Reports;
import org.petnn.spark.Placement;
import org.petnn.spark.storage.FolderBusyException;
import org.petnn.spark.storage.FolderLock;

/**
 * A specification in its folder, in this process: the driver, or a task that holds a whole run.
 * Opening locks the folder and makes every refusal; only executing changes the run's files.
 */
public final class Run implements AutoCloseable {
  /** A checkpoint is promised at least once a minute. */
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(30);

  private final Specification specification;
  private final Plan plan;
  private final RunFolder folder;
  private final FolderLock lock;
  private final Optional<Recovery> earlier;

  private Run(
      Specification specification,
      Plan plan,
      RunFolder folder,
      FolderLock lock,
      Optional<Recovery> earlier) {
    this.specification = specification.with(plan.settings());
    this.plan = plan;
    this.folder = folder;
    this.lock = lock;
    this.earlier = earlier;
  }

  /** Plans the specification, and opens it. */
  public static Run open(Specification specification, RunFolder folder, Start start)
      throws IOException {
    return open(specification, specification.plan(), folder, start);
  }

  /**
   * Opens a specification that has been planned.
   *
   * @throws BadInputException if the folder is in use, or holds what may not be replaced
   * @throws InvalidProblemException if the run to be resumed had another problem
   */
  public static Run open(Specification specification, Plan plan, RunFolder folder, Start start)
      throws IOException {
    FolderLock lock = lock(folder);
    try {
      if (!holdsRun(folder, start) || start != Start.RESUME) {
        return new Run(specification, plan, folder, lock, Optional.empty());
      }
      Specification continued = specification.continuing(folder.config().resolveWithoutData());
      Recovery recovery = Recovery.of(folder, Metrics.columns(continued.problem()));
      requireNotPast(recovery, continued.settings().time());
      boolean same = continued.settings().equals(plan.settings());
      return new Run(
          continued, same ? plan : continued.plan(), folder, lock, Optional.of(recovery));
    } catch (IOException | RuntimeException e) {
      try (lock) {
        throw e;
      }
    }
  }

  /** The plan that will be followed. A resumed run keeps the defaults that it began with. */
  public Plan plan() {
    return plan;
  }

  /** The summary, if this resumes a run that has nothing left to do. */
  public Optional<Summary> finished() {
    return earlier
        .filter(recovery -> recovery.damage().isEmpty() && recovery.unmeasured().isEmpty())
        .filter(this::isAtEnd)
        .map(Recovery::summary)
        .filter(summary -> summary.status() == Status.COMPLETED)
        .filter(summary -> summary.t() == specification.settings().time().end());
  }

  /** As {@link #execute(Workers, String, Progress)}, where the placement has chosen. */
  public Summary execute(Placement placement, RunProgress progress) {
    return execute(Site.of(placement), progress, CHECKPOINT_INTERVAL);
  }

  /**
   * Runs to the end. A failure is recorded and returned, not thrown. A signal, or an interrupt of
   * this thread, ends the run with a checkpoint.
   *
   * @param placement for the summary: where the workers are
   */
  public Summary execute(Workers workers, String placement, RunProgress progress) {
    return execute(Site.of(workers, placement), progress, CHECKPOINT_INTERVAL);
  }

  Summary execute(Site site, RunProgress progress, Duration checkpointInterval) {
    Optional<Summary> finished = finished();
    if (finished.isPresent()) {
      finished.get().warnings().forEach(progress::warning);
      writeReport(progress);
      progress.ended(finished.get());
      return finished.get();
    }
    Journal journal =
        new Journal(
            site.recorded(specification),
            folder,
            lock,
            site,
            earlier.orElseGet(Recovery::nothing),
            plan.notes());
    return new RunSession(plan, folder, journal, progress, () -> writeReport(progress))
        .run(site.workers(), earlier, checkpointInterval, specification.timeLimit());
  }

  /** Releases the folder. */
  @Override
  public void close() throws IOException {
    boolean interrupted = Thread.interrupted(); // An interrupted thread cannot call HDFS.
    try {
      lock.close();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void writeReport(RunProgress progress) {
    try {
      lock.verify();
      Reports.write(folder, specification);
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      progress.warning(RunFolder.REPORT + " was not written (" + e + "). Try 'petnn report'.");
    }
  }

  private boolean isAtEnd(Recovery recovery) {
    State state = recovery.state();
    return state != null && state.t() == specification.settings().time().end();
  }

  private static FolderLock lock(RunFolder folder) {
    try {
      return folder.folder().lock();
    } catch (FolderBusyException e) {
      throw new BadInputException(
          String.valueOf(e.getMessage()), "Wait for it to end, or choose another --out.");
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot write to " + folder + ". " + Endings.cause(e),
          "Give --out a folder that you may write to.");
    }
  }

  /** Refuses a folder whose files may not be replaced. */
  private static boolean holdsRun(RunFolder folder, Start start) throws IOException {
    if (folder.holdsRun()) {
      if (start == Start.NEW) {
        throw new BadInputException(
            folder + " holds a run already.",
            "Add --resume to go on with it or --force to replace it, or choose another --out.");
      }
      return true;
    }
    Optional<String> foreign = folder.fileInTheWay();
    if (foreign.isPresent()) {
      throw new BadInputException(
          folder + " is not a run's folder, and a run would replace its " + foreign.get() + ".",
          "Choose another --out, or move that away.");
    }
    return false;
  }

  private static void requireNotPast(Recovery recovery, Settings.Time time) {
    State state = recovery.state();
    if (state != null
        && (time.precedes(time.end(), state.t()) || (state.t() == time.end() && !state.saved()))) {
      throw new InvalidProblemException(
          "time.end",
          "The run cannot be resumed, because it is at t = "
              + Endings.time(state.t())
              + " already.",
          "Give a later end, or start anew with --force or another --out.");
    }
  }
}
