package org.petnn.jobs.comparison;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.petnn.core.linalg.Threads;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Cost;
import org.petnn.core.run.Evolution;
import org.petnn.core.run.Plan;
import org.petnn.core.run.Workers;

/**
 * The plan of a comparison method. It has no Gram blocks, so all its work stays on the threads of
 * the process that owns the time loop.
 */
public record ComparisonPlan(
    Problem problem,
    Settings settings,
    Map<String, String> description,
    List<String> warnings,
    Cost cost,
    Function<Threads, Evolution> evolution)
    implements Plan {

  @Override
  public Evolution begin(Workers workers) {
    return evolution.apply(workers.threads());
  }
}
