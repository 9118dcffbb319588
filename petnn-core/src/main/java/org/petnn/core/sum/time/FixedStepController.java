package org.petnn.core.sum.time;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * Keeps the step that the user gave, and controls the damping in its place. A step is retried if
 * its defect exceeds a tenth of ‖N(u)‖, or ten times the last one: a new rank term turns at a rate
 * of one over its size, which the first stage does not show. Each retry has 30 times the cut-off,
 * and is kept if it halves the defect.
 *
 * @param first whether this is the run's first step
 * @param retries false if the user has set the cut-off
 * @param defectAt the first stage's defect at a cut-off, below which no retry can come
 */
record FixedStepController(
    Scheme.Outlook outlook,
    ControllerState last,
    double t,
    double end,
    boolean first,
    boolean retries,
    DoubleUnaryOperator defectAt)
    implements StepController {

  static final double LARGE_SHARE = 0.1;
  private static final double MORE_DAMPING = 30;
  private static final double LARGEST_CUTOFF = 1e-2;

  /** The end of a fixed step: the limit itself, if rounding alone would fall short of it. */
  static double end(double t, double step, double limit) {
    return t + step * (1 + 1e-6) >= limit ? limit : t + step;
  }

  @Override
  public Optional<Scheme.Request> next(List<Scheme.Proposal> proposals) {
    if (proposals.isEmpty()) {
      return Optional.of(new Scheme.Request(end, outlook.cutoff()));
    }
    double best = defect(accepted(proposals));
    double cutoff = proposals.get(0).cutoff();
    for (int n = 0; n < proposals.size(); n++) {
      cutoff *= MORE_DAMPING;
    }
    if (retries
        && large(proposals.get(0))
        && cutoff <= LARGEST_CUTOFF
        && !(defectAt.applyAsDouble(cutoff) > best)) {
      return Optional.of(new Scheme.Request(end, cutoff));
    }
    if (!(best * (end - t) <= outlook.accuracy().size())) {
      throw new StepFailedException(
          "the solution blew up: one step changed it by more than the equation allows.",
          "Use time.scheme: auto, or lower time.step, or raise solver.cutoff.");
    }
    return Optional.empty();
  }

  @Override
  public Scheme.Proposal accepted(List<Scheme.Proposal> proposals) {
    return proposals.stream()
        .reduce((best, next) -> defect(next) < defect(best) / 2 ? next : best)
        .orElseThrow();
  }

  @Override
  public ControllerState state(List<Scheme.Proposal> proposals) {
    Scheme.Proposal accepted = accepted(proposals);
    double stepping = Objects.requireNonNull(accepted.result()).defect().stepping();
    return new ControllerState(
        last.step(),
        accepted.cutoff(),
        0,
        stepping / outlook.accuracy().size(),
        outlook.stableStep(),
        false);
  }

  private boolean large(Scheme.Proposal proposal) {
    Accuracy accuracy = outlook.accuracy();
    Scheme.Result result = proposal.result();
    double before =
        Math.max(
            result == null ? 0 : result.defect().sources().tangent(),
            last.timeDefect() * accuracy.size());
    double defect = defect(proposal);
    return defect > accuracy.defect()
        && ((!first && LARGE_SHARE * defect > before) || defect > LARGE_SHARE * accuracy.speed());
  }

  private static double defect(Scheme.Proposal proposal) {
    Scheme.Result result = proposal.result();
    return result == null || Double.isNaN(result.defect().total())
        ? Double.POSITIVE_INFINITY
        : result.defect().total();
  }
}
