package org.petnn.core.sum.time;

import org.petnn.core.problem.Settings;
import org.petnn.core.sum.gram.Components;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.TensorNetwork;

/**
 * Takes the Runge–Kutta step on functions, and refits the network to each stage's target with a few
 * Gauss–Newton steps, after Kieri and Vandereycken (Comput. Methods Appl. Math. 19, 2019). The
 * weights need not follow a smooth path, so the scheme is not slowed where a rank term arises.
 *
 * @param bounded whether an error bound is wanted, whose path costs extra
 */
record ProjectedRungeKutta(Settings.Time time, boolean bounded) implements Scheme {

  private static final int ERROR_ORDER = 3;

  /**
   * The embedded estimate is that of order 3, and overstates the error of order 4 about so much.
   */
  private static final double PESSIMISM = 5;

  @Override
  public Origin at(DiracFrenkelSystem system, Position from) {
    ParameterSubset subset = from.selection().at(from.index());
    Evaluation start = system.evaluate(from.network());
    Components rate = system.rate(from.t(), start);
    Accuracy accuracy = Accuracy.at(system, from, start, rate, time);
    return new Origin() {
      @Override
      public Outlook outlook() {
        return new Outlook(accuracy, 0, Double.POSITIVE_INFINITY, 0, ERROR_ORDER);
      }

      @Override
      public double defectAt(double cutoff) {
        return 0;
      }

      @Override
      public Proposal propose(Request request) {
        double h = request.end() - from.t();
        try {
          Refits stages = new Refits(system, from, subset, h, start, rate, h * accuracy.defect());
          double error = stages.error() / (PESSIMISM * accuracy.allowed(h, stages.missed() / h));
          Result result = null;
          if (error <= 1) {
            TensorNetwork reached = restored(system, request.end(), stages.result(), subset, from);
            result =
                new Result(
                    reached,
                    system.clock().time("defect", () -> stages.defect(reached, accuracy, bounded)));
          }
          return new Proposal(request.end(), stages.damping(), error, stages.systems(), result);
        } catch (ArithmeticException e) {
          return new Proposal(request.end(), 0, Double.NaN, 0, null);
        }
      }
    };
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
