package org.petnn.core.sum.time;

import org.petnn.core.problem.Settings;
import org.petnn.core.sum.gram.Components;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.TensorNetwork;

/**
 * Takes the Runge–Kutta step on functions, and refits the network to each stage's target with a few
 * Gauss–Newton steps that are kept only if they come closer. The weights need not follow a smooth
 * path, so the scheme passes easily through the birth of a rank term.
 *
 * @param bounded whether an error bound is wanted, whose path costs extra
 */
record ProjectedStepper(Settings.Time time, boolean bounded) implements Stepper {
  private static final int ERROR_ORDER = 3;

  /**
   * The embedded estimate is that of order 3, and overstates the error of order 4 about so much.
   */
  private static final double PESSIMISM = 5;

  @Override
  public Step advance(DiracFrenkelSystem system, Position from, double limit) {
    ParameterSubset subset = from.selection().at(from.index());
    Evaluation start = system.evaluate(from.network());
    Components rate = system.rate(from.t(), start);
    Accuracy accuracy = Accuracy.at(system, from, start, rate, time);
    double size = from.control().step();
    size = size > 0 ? size : StepSize.first(accuracy, 0, time.end());
    int systems = 0;
    for (int attempts = 1; ; attempts++) {
      double end = StepSize.evenEnd(from.t(), size, limit);
      double h = end - from.t();
      double error;
      try {
        Refits stages = new Refits(system, from, subset, h, start, rate, h * accuracy.defect());
        systems += stages.systems();
        error = stages.error() / (PESSIMISM * accuracy.allowed(h, stages.missed() / h));
        if (error <= 1) {
          double next = StepSize.next(size, h, error, from.control(), attempts, ERROR_ORDER);
          TensorNetwork reached = restored(system, end, stages.result(), subset, from);
          Defect defect =
              system.clock().time("defect", () -> stages.defect(reached, accuracy, bounded));
          return new Step(
              end,
              reached,
              new ControllerState(next, stages.damping(), error, 0, 0, true),
              systems,
              defect);
        }
      } catch (ArithmeticException e) {
        error = Double.NaN;
      }
      size = h * StepSize.afterRejecting(error, ERROR_ORDER);
      StepSize.requireProgress(size, time.end());
    }
  }

  @Override
  public void close() {}

  private static TensorNetwork restored(
      DiracFrenkelSystem system,
      double t,
      TensorNetwork network,
      ParameterSubset subset,
      Position from) {
    if (system.invariants().isEmpty()) {
      return network;
    }
    try (Stage stage = system.stage(t, network, subset)) {
      return stage
          .velocity(Refits.MOST_DAMPING)
          .conservation()
          .restore(system, network, from.invariants());
    }
  }
}
