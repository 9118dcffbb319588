package org.petnn.core.sum.time;

import java.util.List;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.run.PhaseClock;
import org.petnn.core.sum.dynamics.Discretisation;
import org.petnn.core.sum.dynamics.Invariant;
import org.petnn.core.sum.gram.Components;
import org.petnn.core.sum.gram.InnerProduct;
import org.petnn.core.sum.gram.NetworkJacobian;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.core.sum.solve.Projection;
import org.petnn.core.sum.solve.Projector;

/**
 * The Dirac–Frenkel equation of motion of the weights, on one discretisation: equations (2.4) to
 * (2.6) of arXiv:2403.06084.
 *
 * @param termwise whether velocities are corrections to the {@link TermwiseVelocity}
 */
public record DiracFrenkelSystem(
    Discretisation space,
    Projector projector,
    List<Invariant> invariants,
    boolean termwise,
    PhaseClock clock) {
  /** Assembles the Gram system at a state. */
  public Stage stage(double t, TensorNetwork network, ParameterSubset subset) {
    Evaluation u = evaluate(network);
    Components rate = rate(t, u);
    double[][] guess =
        termwise
            ? clock.time("right_hand_side", () -> TermwiseVelocity.of(this, t, u))
            : Vectors.zerosLike(network.weights());
    Projection projection =
        clock.time(
            "assembly",
            () -> {
              Components left = termwise ? rate.minus(inner().tangent(u, guess, threads())) : rate;
              return projector.project(u.factors(), NetworkJacobian.of(u, subset), left);
            });
    return new Stage(this, t, u, subset, rate, guess, projection);
  }

  Evaluation evaluate(TensorNetwork network) {
    return clock.time("network", () -> space.coarse().evaluate(network, threads()));
  }

  Components rate(double t, Evaluation u) {
    return clock.time("right_hand_side", () -> space.rate().at(t, u.factors()));
  }

  public Evaluation evaluateFinely(TensorNetwork network) {
    return space.fine().evaluate(network, threads());
  }

  /** ‖(∂u/∂θ) velocity − N(u)‖ on the finer quadrature, in the network's units. */
  double defect(double t, TensorNetwork network, double[][] velocity) {
    Evaluation u = evaluateFinely(network);
    Components rate = space.fineRate().at(t, u.factors());
    return inner().tangent(u, velocity, threads()).minus(rate).rms(network.exponent());
  }

  /** ‖a − b‖ in the networks' units. */
  public double distance(TensorNetwork a, TensorNetwork b) {
    Components first = inner().components(evaluateFinely(a).factors());
    return first.minus(inner().components(evaluateFinely(b).factors())).rms(a.exponent());
  }

  public InnerProduct inner() {
    return projector.inner();
  }

  public Threads threads() {
    return projector.workers().threads();
  }
}
