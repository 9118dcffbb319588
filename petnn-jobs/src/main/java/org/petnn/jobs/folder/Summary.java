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
 * @param wallSeconds summed over the sittings of a resumed run, as the phases are
 * @param jobsByExecutor in the last sitting, by Spark's executor id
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
    Map<String, String> versions)
    implements Serializable {}
