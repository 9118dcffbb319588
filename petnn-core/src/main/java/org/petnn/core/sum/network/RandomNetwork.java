package org.petnn.core.sum.network;

import java.util.List;
import java.util.Random;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Rule;

/** Networks with Gaussian weights, for benchmarks and tests. */
public final class RandomNetwork {
  private RandomNetwork() {}

  /** Every factor has a root mean square of 1 on the grid, so that long products stay in range. */
  public static TensorNetwork on(Grid grid, Architecture architecture, long seed) {
    double[][] weights = new double[grid.dimension()][];
    for (int axis = 0; axis < weights.length; axis++) {
      Axis side = grid.box().axis(axis);
      Rule rule = grid.rule(axis);
      Random random = Seeds.of(seed, axis);
      double[] own = new double[architecture.size(side)];
      List<Layer> layers = architecture.layers(side);
      for (Layer layer : layers) {
        for (int n = layer.start(); n < layer.end(); n++) {
          own[n] = random.nextGaussian() / Math.sqrt(layer.inputs() + 1);
        }
      }
      double[][] factors =
          new SubNetwork(side, architecture, own).evaluate(rule.nodes(), 0).factors()[0];
      Layer last = layers.get(layers.size() - 1);
      for (int j = 0; j < factors.length; j++) {
        double norm = Math.sqrt(rule.mean(factors[j], factors[j]));
        for (int n = last.row(j); n < last.row(j + 1); n++) {
          own[n] /= norm;
        }
      }
      weights[axis] = own;
    }
    return new TensorNetwork(grid.box(), architecture, weights, 0);
  }
}
