package org.petnn.jobs.folder;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.petnn.core.space.Magnitude;

/**
 * The content of {@code summary.json}. The errors are those at time t, and null means unknown.
 *
 * @param warnings why the result may be less accurate than was asked
 * @param wallSeconds summed over the sessions of a resumed run, as the phases are
 * @param jobsByExecutor in the last session, by Spark's executor id
 * @param notes what a reader should know, although it casts no doubt on the accuracy
 * @param networkFormat null for a comparison method
 * @param maxRank the largest bond of the network at time t
 */
public record Summary(
    String name,
    Status status,
    String message,
    List<String> warnings,
    double t,
    long steps,
    long stages,
    @Nullable Double fitError,
    @Nullable Magnitude absError,
    @Nullable Double relError,
    @Nullable Magnitude errorBound,
    @Nullable Double errorEstimate,
    double wallSeconds,
    Map<String, Double> phaseSeconds,
    String placement,
    Map<String, Long> jobsByExecutor,
    String backend,
    Map<String, String> versions,
    List<String> notes,
    @Nullable String networkFormat,
    @Nullable Integer maxRank)
    implements Serializable {

  /** Without notes, and of no network format. */
  public Summary(
      String name,
      Status status,
      String message,
      List<String> warnings,
      double t,
      long steps,
      long stages,
      @Nullable Double fitError,
      @Nullable Magnitude absError,
      @Nullable Double relError,
      @Nullable Magnitude errorBound,
      @Nullable Double errorEstimate,
      double wallSeconds,
      Map<String, Double> phaseSeconds,
      String placement,
      Map<String, Long> jobsByExecutor,
      String backend,
      Map<String, String> versions) {
    this(
        name,
        status,
        message,
        warnings,
        t,
        steps,
        stages,
        fitError,
        absError,
        relError,
        errorBound,
        errorEstimate,
        wallSeconds,
        phaseSeconds,
        placement,
        jobsByExecutor,
        backend,
        versions,
        List.of(),
        null,
        null);
  }

  /** Whether {@code execution.time_limit} ended the run, and not a signal. */
  public boolean timedOut() {
    return status == Status.INTERRUPTED && message.contains("execution.time_limit");
  }
}
