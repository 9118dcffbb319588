package org.petnn.core.run;

import java.util.Arrays;
import java.util.List;
import org.petnn.core.field.Factors;
import org.petnn.core.network.Layer;
import org.petnn.core.network.TensorNetwork;
import org.petnn.core.space.Magnitude;
import org.petnn.core.space.Rule;

/**
 * Keeps the factors of order one while the solution grows or decays, by moving their common size
 * into the network's exponent. Otherwise the damping would act unevenly on the layers, and in the
 * end the products would leave the range of a double.
 */
final class Rescaling {
  /** The drift of the whole product, in bits, that is always left alone, and never. */
  private static final int LEAST_BITS = 2;

  private static final int MOST_BITS = 8;

  private Rescaling() {}

  /** The same function. */
  static TensorNetwork of(TensorNetwork network, Factors u) {
    int d = u.grid().dimension();
    double bits = 0;
    for (int axis = 0; axis < d; axis++) {
      Rule rule = u.grid().rule(axis);
      double largest = Arrays.stream(u.on(axis, 0)).mapToDouble(f -> rule.mean(f, f)).max().orElseThrow();
      bits += Magnitude.of(largest).log2() / 2;
    }
    if (!Double.isFinite(bits) || Math.abs(bits) < Math.min(MOST_BITS, LEAST_BITS * d)) {
      return network;
    }
    int shift = (int) Math.round(bits);
    double factor = Math.pow(2, (double) -shift / d);
    double[][] weights = new double[d][];
    for (int axis = 0; axis < d; axis++) {
      List<Layer> layers = network.subNetwork(axis).layers();
      weights[axis] = network.weights()[axis].clone();
      for (int n = layers.get(layers.size() - 1).start(); n < weights[axis].length; n++) {
        weights[axis][n] *= factor;
      }
    }
    return new TensorNetwork(network.box(), network.architecture(), weights, network.exponent() + shift);
  }
}
