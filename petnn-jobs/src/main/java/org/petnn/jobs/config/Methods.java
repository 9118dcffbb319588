package org.petnn.jobs.config;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.petnn.core.format.Formats;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Plan;
import org.petnn.jobs.comparison.collocation.Ednn;
import org.petnn.jobs.comparison.collocation.SpaceTime;
import org.petnn.jobs.comparison.weno.Weno5;

/** The values of the key {@code method}. A new method is one entry here. */
final class Methods {
  static final String DEFAULT = "petnn";

  private static final Map<String, BiFunction<Problem, Settings, Plan>> PLANNERS =
      Map.ofEntries(
          Map.entry(DEFAULT, Formats::plan),
          Map.entry(Weno5.NAME, Weno5::plan),
          Map.entry(Ednn.NAME, Ednn::plan),
          Map.entry(SpaceTime.PINN, SpaceTime::pinn),
          Map.entry(SpaceTime.TNN, SpaceTime::tensorNetwork));

  private Methods() {}

  static List<String> names() {
    return PLANNERS.keySet().stream().sorted().toList();
  }

  static Plan plan(String method, Problem problem, Settings settings) {
    return Objects.requireNonNull(PLANNERS.get(method), method).apply(problem, settings);
  }
}
