package org.petnn.core.sum.time;

import java.util.function.DoubleUnaryOperator;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Boundary;
import org.petnn.core.space.Rule;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.TensorNetwork;

/** The weights over one step: θ(s) = θ + h Σ b_i(s) γ_i for 0 ≤ s ≤ 1. */
record WeightPath(
    DiracFrenkelSystem system,
    Position from,
    RungeKuttaStep step,
    Evaluation lastStage,
    Conservation conservation) {
  private static final Axis UNIT = new Axis(0, 1, Boundary.DIRICHLET);

  /** Where a step leads, and its defect. */
  record Arrival(TensorNetwork network, double defect) {}

  /** The end, with the invariants put back to their values. That move counts in the defect. */
  Arrival arrive() {
    TensorNetwork end = step.tableau().embedded() ? lastStage.network() : at(1);
    TensorNetwork restored = conservation.restore(system, end, from.invariants());
    double moved = system.invariants().isEmpty() ? 0 : system.distance(end, restored);
    return new Arrival(restored, defect() + moved / step.length());
  }

  /** The embedded estimate of the step's error, as a function. */
  double error() {

    double[][] difference = step.errorRate();
    double h = step.length();
    return system
        .clock()
        .time(
            "defect",
            () ->
                h
                    * system
                        .inner()
                        .tangent(lastStage, difference, system.threads())
                        .rms(from.network().exponent()));
  }

  /**
   * The root mean square of ‖u_t − N(u)‖ along the path. It counts the time discretisation along
   * with everything else. The error of time stepping is to leading order a polynomial in s, whose
   * square this Gauss rule integrates exactly.
   */
  private double defect() {
    return system
        .clock()
        .time(
            "defect",
            () -> rootMeanSquare(system, step.tableau().dense()[0].length + 1, this::defect));
  }

  /** The root mean square of a function on [0, 1], by Gauss's rule. */
  static double rootMeanSquare(
      DiracFrenkelSystem system, int points, DoubleUnaryOperator function) {
    Rule rule = Rule.gauss(UNIT, points);
    double[] values =
        system.threads().map(points, n -> function.applyAsDouble(rule.nodes()[n])).stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    return Math.sqrt(rule.mean(values, values));
  }

  private double defect(double s) {
    return system.defect(from.t() + s * step.length(), at(s), step.velocityAt(s));
  }

  private TensorNetwork at(double s) {
    return from.with(step.at(s));
  }
}
