package org.petnn.core.sum.fit;

import java.util.List;
import org.petnn.core.field.Factors;
import org.petnn.core.sum.gram.AxisJacobian;
import org.petnn.core.sum.gram.Components;
import org.petnn.core.sum.gram.NetworkJacobian;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.NetworkEvaluator;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.core.sum.solve.Projector;

/** Moves the chosen weights of a network until it is as close as it can be to a function. */
public final class NetworkFit {
  private NetworkFit() {}

  /**
   * A fitted network.
   *
   * @param distance in units of 2^exponent of the network
   * @param damping a good first damping for a similar fit
   */
  public record Fitted(
      TensorNetwork network, double distance, double damping, int linearisations) {}

  public static Fitted fit(
      TensorNetwork start,
      ParameterSubset subset,
      Components target,
      Projector projector,
      LevenbergMarquardt optimiser,
      double damping) {
    NetworkEvaluator evaluator =
        new NetworkEvaluator(target.fields().get(0).grid(), projector.inner().orders());
    FunctionFit<Evaluation> problem =
        new FunctionFit<>(projector, target) {
          @Override
          Evaluation point(double[][] weights) {
            return evaluator.evaluate(
                new TensorNetwork(start.box(), start.architecture(), weights, start.exponent()),
                projector.workers().threads());
          }

          @Override
          Factors factors(Evaluation point) {
            return point.factors();
          }

          @Override
          List<AxisJacobian> jacobians(Evaluation point) {
            return NetworkJacobian.of(point, subset);
          }

          @Override
          double[][] expand(Evaluation point, double[][] step) {
            return subset.expand(step, start);
          }
        };
    var result = optimiser.minimise(problem, start.weights(), damping);
    return new Fitted(
        result.best().point().network(),
        result.best().distance(),
        result.damping(),
        result.linearisations());
  }
}
