package org.petnn.core.sum;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.petnn.core.problem.Settings;
import org.petnn.core.space.Magnitude;
import org.petnn.core.sum.network.Architecture;

/** Says when a result is less accurate than was asked, why, and which key to change. */
final class AccuracyWarnings {
  /** The estimate adds up norms and so overstates the error, typically ten to thirty times. */
  private static final double OVERSTATEMENT = 100;

  /** The estimate cannot see an instability; the bound can, but is often far too cautious. */
  private static final double WEAK_BOUND = 0.01;

  private AccuracyWarnings() {}

  /** The texts hold no changing figure, so that a run can show each once. */
  static List<String> warnings(
      PetnnPlan plan, Architecture architecture, ErrorBudget budget, boolean last) {
    Settings settings = plan.settings();
    List<String> warnings = new ArrayList<>();
    Optional<String> feature = plan.coverage().advice();
    // Before the end, a solution that passes near zero is judged by its scale.
    Magnitude scale = last ? budget.size() : budget.size().max(budget.leastSize());
    Magnitude error =
        last || !plan.judgedAtTheEnd()
            ? budget.estimate().plus(budget.damped())
            : budget.estimate();
    double relative = scale.isZero() ? 0 : error.over(scale).toDouble();
    if (budget.fitError() > settings.fit().tolerance() && !plan.judgedAtTheEnd()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The initial fit reached %.1e and missed fit.tolerance (%.0e)%s",
              budget.fitError(),
              settings.fit().tolerance(),
              feature
                  .map(advice -> ": " + advice)
                  .orElse(
                      plan.problem().box().dimension() > 1
                          ? ". Raise network.hidden or network.rank, or use network.format: train."
                          : ". Raise network.hidden.")));
    }
    double limit =
        OVERSTATEMENT * Math.max(settings.time().tolerance(), settings.fit().tolerance());
    if (!(relative <= Math.min(limit, 0.1))) {
      double added = budget.added();
      String opening =
          String.format(
              Locale.ROOT, "The estimated relative error is above %.0e", Math.min(limit, 0.1));
      if (relative > 10 * (added + budget.fitError())) {
        warnings.add(
            opening
                + ": the solution has decayed far below its earlier size, and earlier errors need"
                + " not have. Lower time.tolerance and fit.tolerance, or end sooner.");
      } else if (added > budget.fitError()) {
        warnings.add(opening + ": " + advice(plan, architecture, budget));
      } else if (warnings.isEmpty()) {
        warnings.add(
            opening
                + ", mostly from the initial fit"
                + feature
                    .map(advice -> ": " + advice)
                    .orElse(". Raise network.hidden, or use network.format: train."));
      }
    } else if (plan.growthRate().orElse(0) > 0
        && !scale.isZero()
        && budget.bound().over(scale).toDouble() > WEAK_BOUND) {
      warnings.add(
          "The error bound is above 1% of the solution: this equation may amplify small errors."
              + " Repeat the run with lower time.tolerance and fit.tolerance, and compare.");
    }
    return warnings;
  }

  /** The largest cause of the defect, and its remedy. */
  static String advice(PetnnPlan plan, Architecture architecture, ErrorBudget budget) {
    Settings settings = plan.settings();
    boolean fixedStep = settings.time().scheme().fixedStep();
    boolean partial =
        !settings.update().lastLayerOnly() && !plan.selection(architecture).complete();
    boolean ownCutoff = settings.solver().cutoff() != null;
    // What the run controls by itself only follows the other causes: an adaptive step is as
    // accurate as the network, and the damping holds back only what rank or width cannot carry.
    ErrorBudget.Cause cause =
        budget.causes().keySet().stream()
            .max(
                Comparator.comparingDouble(
                    each ->
                        (each == ErrorBudget.Cause.STEP && !fixedStep)
                                || (each == ErrorBudget.Cause.UPDATE && !partial && !ownCutoff)
                            ? budget.due(each) / OVERSTATEMENT
                            : budget.due(each)))
            .orElseThrow();
    Optional<String> feature = plan.coverage().advice();
    if (feature.isPresent() && (cause != ErrorBudget.Cause.STEP || !fixedStep)) {
      return feature.get();
    }
    return switch (cause) {
      case RANK ->
          "the solution needs more than rank "
              + architecture.rank()
              + ". Use network.format: train, or raise network.rank.";
      case WIDTH ->
          "the solution has finer detail than hidden layers of "
              + architecture.hidden()
              + " hold. Raise network.hidden, or use network.format: train.";
      case UPDATE ->
          ownCutoff
              ? "the solver drops part of the motion. Lower solver.cutoff, or leave it at auto."
              : partial
                  ? "too few weights are updated. Raise update.fraction or update.count, or set update.always: last-layer."
                  : "the solver cannot resolve the smallest terms. Try time.scheme: projected, or raise time.tolerance.";
      case QUADRATURE -> "the quadrature does not resolve the solution. Raise quadrature.points.";
      case STEP ->
          fixedStep
              ? "the time step is too long. Lower time.step, or use time.scheme: auto."
              : "many steps have added up their errors. Lower time.tolerance.";
    };
  }
}
