package org.petnn.core.sum.time;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.petnn.core.problem.Settings;
import org.petnn.core.sum.network.ParameterSubset;

/**
 * Dormand and Prince's pair on the chosen weights. A step's error is measured as a function and not
 * on the weights, most of whose directions hardly change u.
 */
final class AdaptiveStepper implements Stepper {
  private static final Tableau TABLEAU = Tableau.DORMAND_PRINCE;
  private static final int ERROR_ORDER = TABLEAU.order() - 1;
  private static final int STIFFNESS_INTERVAL = 16;

  /** The defect between the stages mostly cancels over a step, so it may exceed the error. */
  private static final double PATH_SLACK = 30;

  private final Settings settings;
  private final RungeKutta scheme = new RungeKutta(TABLEAU);

  AdaptiveStepper(Settings settings) {
    this.settings = settings;
  }

  /** The error over what is allowed, or NaN, and where the step leads if that is at most 1. */
  private record Attempt(double error, WeightPath.@Nullable Arrival arrival) {}

  @Override
  public Step advance(DiracFrenkelSystem system, Position from, double limit) {
    ParameterSubset subset = from.selection().at(from.index());
    Stage first = scheme.first(system, from, subset);
    Accuracy accuracy = Accuracy.at(system, from, first.state(), first.rate(), settings.time());
    DampingControl.Choice start = chooseDamping(first, from, accuracy);
    DefectSources sources = first.sources(start.velocity(), accuracy);

    double size = from.control().step();
    size = size > 0 ? size : StepSize.first(accuracy, start.defect(), settings.time().end());
    double stable = stableStep(system, from, first, start.cutoff());
    size = Math.min(size, stable);
    for (int attempts = 1; ; attempts++) {
      double end = StepSize.evenEnd(from.t(), size, limit);
      double h = end - from.t();
      Attempt attempt =
          judge(
              () -> scheme.path(system, from, subset, start.velocity(), end),
              accuracy,
              start.defect(),
              sources);
      WeightPath.Arrival arrival = attempt.arrival;
      if (arrival != null) {
        Defect defect = new Defect(arrival.defect(), arrival.defect(), sources);
        double next = StepSize.next(size, h, attempt.error, from.control(), attempts, ERROR_ORDER);
        double timeDefect = defect.stepping() / accuracy.size();
        var control =
            new ControllerState(next, start.cutoff(), attempt.error, timeDefect, stable, false);
        return new Step(end, arrival.network(), control, stages(from, attempts), defect);
      }
      size = h * StepSize.afterRejecting(attempt.error, ERROR_ORDER);
      StepSize.requireProgress(size, settings.time().end());
    }
  }

  @Override
  public void close() {
    scheme.close();
  }

  /** The embedded error must be small, and the path between the stages believable. */
  private static Attempt judge(
      Supplier<WeightPath> stages, Accuracy accuracy, double startDefect, DefectSources sources) {
    try {
      WeightPath path = stages.get();
      double h = path.h();
      double error = path.error() / accuracy.allowed(h, startDefect);
      if (!(error <= 1)) {
        return new Attempt(error, null);
      }
      WeightPath.Arrival arrival = path.arrive();
      double start = Math.hypot(sources.tangent(), sources.aliasing());
      double believable = PATH_SLACK * accuracy.allowed(h, start) + 10 * h * start;
      error = Math.max(error, arrival.defect() * h / believable);
      return new Attempt(error, error <= 1 ? arrival : null);
    } catch (ArithmeticException e) {
      return new Attempt(Double.NaN, null);
    }
  }

  /** Estimated anew from time to time, and when more modes come in while it matters. */
  private static double stableStep(
      DiracFrenkelSystem system, Position from, Stage first, double cutoff) {
    ControllerState last = from.control();
    if (from.index() % STIFFNESS_INTERVAL == 0
        || (cutoff != last.cutoff() && last.step() > last.stableStep() / 3)) {
      return system
          .clock()
          .time("stability", () -> Stiffness.stableStep(system, from.t(), first, cutoff));
    }
    return last.stableStep() > 0 ? last.stableStep() : Double.POSITIVE_INFINITY;
  }

  /** The scheme {@code adaptive} keeps the cut-off of its first step; {@code auto} controls it. */
  private DampingControl.Choice chooseDamping(Stage first, Position from, Accuracy accuracy) {
    Double given = settings.solver().cutoff();
    double previous = from.control().cutoff();
    if (given != null) {
      return DampingControl.Choice.of(first, given);
    } else if (previous > 0 && settings.time().scheme() == Settings.Scheme.ADAPTIVE) {
      return DampingControl.Choice.of(first, previous);
    }
    return new DampingControl(accuracy.tolerance(), accuracy.defect(), from.error())
        .choose(first, from);
  }

  /** Counted as if the run had never stopped, so that resuming changes no output. */
  private static int stages(Position from, int attempts) {
    boolean reused = from.index() > 0 && !from.selection().changes() && from.invariants().isEmpty();
    return attempts * (TABLEAU.stages() - 1) + (reused ? 0 : 1);
  }
}
