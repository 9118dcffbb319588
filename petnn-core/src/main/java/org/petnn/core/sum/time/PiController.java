package org.petnn.core.sum.time;

import java.util.List;
import java.util.Optional;

/**
 * Gustafsson's proportional-integral control of the step (Hairer and Wanner, Solving Ordinary
 * Differential Equations II, section IV.2). Steps divide the time to the limit evenly.
 *
 * @param t where the step starts
 * @param longest the longest step that resolves the equation's own dependence on time
 * @param span of the whole run
 */
record PiController(
    Scheme.Outlook outlook,
    ControllerState last,
    double t,
    double limit,
    double longest,
    double span)
    implements StepController {

  private static final double SAFETY = 0.9;
  private static final double SHORTEST = 1e-13;

  @Override
  public Optional<Scheme.Request> next(List<Scheme.Proposal> proposals) {
    if (!proposals.isEmpty() && accepted(proposals).result() != null) {
      return Optional.empty();
    }
    double size = size(proposals);
    if (!proposals.isEmpty() && !(size > SHORTEST * span)) {
      throw new StepFailedException(
          "no step is small enough to be accurate.",
          "The solution may blow up or form a shock here, or the equation may be ill-posed. If it"
              + " is smooth, raise network.hidden or time.tolerance, or try time.scheme: projected.");
    }
    return Optional.of(
        new Scheme.Request(RungeKuttaStep.evenEnd(t, size, limit), outlook.cutoff()));
  }

  @Override
  public Scheme.Proposal accepted(List<Scheme.Proposal> proposals) {
    return proposals.get(proposals.size() - 1);
  }

  /** After a rejection the step does not grow. One that the limit cut short keeps its size. */
  @Override
  public ControllerState state(List<Scheme.Proposal> proposals) {
    Scheme.Proposal accepted = accepted(proposals);
    int order = outlook.errorOrder();
    double factor =
        SAFETY
            * Math.pow(accepted.error(), -0.85 / order)
            * Math.pow(Math.max(last.lastError(), 1e-2), 0.2 / order);
    double next =
        (accepted.end() - t) * Math.max(0.3, Math.min(proposals.size() > 1 ? 1 : 3, factor));
    double tried = size(proposals.subList(0, proposals.size() - 1));
    return new ControllerState(
        factor > 1 ? Math.max(next, tried) : next,
        accepted.cutoff(),
        accepted.error(),
        0,
        outlook.stableStep(),
        false);
  }

  /** The step to try after these rejections. */
  private double size(List<Scheme.Proposal> rejected) {
    if (rejected.isEmpty()) {
      return Math.min(
          last.step() > 0 ? last.step() : first(), Math.min(outlook.stableStep(), longest));
    }
    Scheme.Proposal latest = accepted(rejected);
    double factor = SAFETY * Math.pow(latest.error(), -1.0 / outlook.errorOrder());
    return (latest.end() - t) * (Double.isNaN(factor) ? 0.2 : Math.max(0.2, Math.min(0.8, factor)));
  }

  /** The first step changes u by 2% at most, and its defect adds no more than the tolerance. */
  private double first() {
    Accuracy accuracy = outlook.accuracy();
    double smooth = Math.min(span / 100, 0.02 * accuracy.size() / accuracy.speed());
    return Math.min(
        smooth, Math.max(1e-6 * smooth, accuracy.tolerance() * accuracy.size() / outlook.defect()));
  }
}
