package org.petnn.core.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.petnn.core.problem.Settings;

/** Says when a result is less accurate than was asked, why, and which key to change. */
final class Verdict {
  /** The estimate adds up norms and so overstates the error, typically ten to thirty times. */
  private static final double OVERSTATEMENT = 100;

  private Verdict() {}

  /** The texts hold no changing figure, so that a run can show each once. */
  static List<String> warnings(PetnnPlan plan, ErrorBudget budget) {
    Settings settings = plan.settings();
    List<String> warnings = new ArrayList<>();
    if (budget.fitError() > settings.fitTolerance()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The initial fit reached %.1e and missed fit.tolerance (%.0e). Raise network.hidden%s.",
              budget.fitError(),
              settings.fitTolerance(),
              plan.problem().box().dimension() > 1 ? " or network.rank" : ""));
    }
    double limit = OVERSTATEMENT * Math.max(settings.time().tolerance(), settings.fitTolerance());
    if (!(budget.relative() <= Math.min(limit, 0.1))) {
      double added = budget.causes().values().stream().mapToDouble(Double::doubleValue).sum();
      String opening =
          String.format(Locale.ROOT, "The estimated relative error is above %.0e", Math.min(limit, 0.1));
      if (budget.relative() > 10 * (added + budget.fitError())) {
        warnings.add(
            opening
                + ": the solution has decayed far below its earlier size, and earlier errors need"
                + " not have. Lower time.tolerance and fit.tolerance, or end sooner.");
      } else if (added > budget.fitError()) {
        var cause = Collections.max(budget.causes().keySet(), Comparator.comparingDouble(budget::due));
        warnings.add(opening + ": " + advice(plan, cause));
      } else {
        warnings.add(opening + ", mostly from the initial fit.");
      }
    }
    return warnings;
  }

  private static String advice(PetnnPlan plan, ErrorBudget.Cause cause) {
    Settings settings = plan.settings();
    return switch (cause) {
      case RANK ->
          "the solution needs more than rank " + plan.architecture().rank() + ". Raise network.rank.";
      case WIDTH ->
          "the sub-networks cannot follow the solution. Raise network.hidden (now "
              + plan.architecture().hidden()
              + ")"
              + (plan.selection().complete() ? "" : " or the share of weights under update")
              + (settings.solver().cutoff() == null ? "." : ", or lower solver.cutoff.");
      case QUADRATURE -> "the quadrature does not resolve the solution. Raise quadrature.points.";
      case STEP ->
          settings.time().scheme().fixedStep()
              ? "the time step is too long. Lower time.step, or use time.scheme: auto."
              : "the defect between the stages of the steps is large. Lower time.tolerance, or"
                  + " raise network.hidden.";
    };
  }
}
