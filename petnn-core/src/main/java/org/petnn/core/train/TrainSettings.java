package org.petnn.core.train;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Settings;
import org.petnn.core.train.operator.SplitEquation;

/** Which settings belong to the sum, and which problems a train's schemes can take. */
public final class TrainSettings {
  private TrainSettings() {}

  /** A key that is set and means nothing to a train, if there is one. */
  public static Optional<String> keyOfTheSum(Settings settings) {
    Settings plain = Settings.until(1);
    Settings.Scheme scheme = settings.time().scheme();
    List<Integer> hidden = settings.network().hidden();
    Map<String, Boolean> set =
        new TreeMap<>(
            Map.of(
                "time.scheme",
                scheme != Settings.Scheme.AUTO && scheme != Settings.Scheme.SPLITTING,
                "network.activation",
                settings.network().activation() != plain.network().activation(),
                "network.grow",
                settings.network().grow() != null,
                "network.hidden",
                hidden != null && hidden.size() > 1,
                "update",
                !settings.update().equals(plain.update()),
                "solver",
                settings.solver().cutoff() != null
                    || settings.solver().method() != plain.solver().method()));
    return set.keySet().stream().filter(key -> set.getOrDefault(key, false)).findFirst();
  }

  static void check(Settings settings, ProblemAnalysis analysis) {
    keyOfTheSum(settings)
        .ifPresent(
            key -> {
              throw new InvalidProblemException(
                  key,
                  "This setting belongs to the sum of products, and the problem is solved on a train.",
                  "Leave it out, or set network.format: sum if the sum can state the problem.");
            });
    SplitEquation equation = analysis.equation;
    if (equation.flow()
        && (analysis.axes.size() != 2 || !analysis.axes.stream().allMatch(AxisModel::periodic))) {
      throw new InvalidProblemException(
          analysis.axes.size() != 2 ? "dimension" : "boundary",
          "navier-stokes needs two periodic axes.",
          "Set dimension: 2 and boundary: periodic.");
    }
    if (!settings.time().scheme().fixedStep()) {
      return;
    }
    if (!equation.pointwise().isEmpty()
        || !equation.data().isEmpty()
        || equation.unknowns().size() > 1) {
      throw new InvalidProblemException(
          "time.scheme",
          "Splitting takes one linear equation of first order in time, whose terms separate and whose boundary data are zero.",
          "Leave time.scheme out.");
    }
    if (settings.time().step() == null
        || (settings.network().rank() == null && analysis.axes.size() > 1)) {
      throw new InvalidProblemException(
          settings.time().step() == null ? "time.step" : "network.rank",
          "Splitting has a fixed step and a fixed rank.",
          "Give time.step and network.rank, or leave time.scheme out.");
    }
  }
}
