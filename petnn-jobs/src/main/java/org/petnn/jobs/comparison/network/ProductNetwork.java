package org.petnn.jobs.comparison.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Axis;
import org.petnn.core.sum.fit.FeatureStyle;
import org.petnn.core.sum.fit.HiddenLayers;
import org.petnn.core.sum.network.Layer;
import org.petnn.core.sum.network.SubNetwork;

/**
 * A tensor neural network Σ_j Π_i u_ij(x_i) at scattered points. The weights are those of the
 * sub-networks, one after another.
 *
 * @param axes over which the first features are spread
 * @param factors for each axis, a network of that axis alone
 */
record ProductNetwork(List<Axis> axes, List<DenseNetwork> factors) implements Ansatz {
  private static final FeatureStyle FEATURES = FeatureStyle.plain(22);

  /** A first factor is a random mix of so many waves, the cosines and sines of two harmonics. */
  private static final int WAVES = 4;

  @Override
  public int size() {
    return factors.stream().mapToInt(DenseNetwork::size).sum();
  }

  /** Evenly spaced features as in a pETNN, which the last layers mix into smooth factors. */
  @Override
  public double[] randomWeights(Random random) {
    return axes.stream().flatMapToDouble(axis -> Arrays.stream(smooth(axis, random))).toArray();
  }

  private double[] smooth(Axis axis, Random random) {
    SubNetwork network = HiddenLayers.covering(axis, factors.get(0).architecture(), FEATURES);
    double[] weights = network.weights();
    Layer last = network.layers().get(network.layers().size() - 1);
    for (int term = 0; term < last.outputs(); term++) {
      weights[last.bias(term)] = random.nextGaussian() / 2;
      for (int wave = 0; wave < WAVES; wave++) {
        double amplitude = random.nextGaussian() * 2 / last.inputs();
        for (int n = 0; n < last.inputs(); n++) {
          double angle = 2 * Math.PI * Math.floor(1 + wave / 2.0) * n / last.inputs();
          weights[last.row(term) + n] +=
              amplitude * (wave % 2 == 0 ? Math.cos(angle) : Math.sin(angle));
        }
      }
    }
    return weights;
  }

  /** The last layers. */
  @Override
  public int[] leadingWeights() {
    IntStream.Builder chosen = IntStream.builder();
    int start = 0;
    for (DenseNetwork factor : factors) {
      Layer last = factor.layers().get(factor.layers().size() - 1);
      IntStream.range(start + last.start(), start + last.end()).forEach(chosen);
      start += last.end();
    }
    return chosen.build().toArray();
  }

  @Override
  public Jet evaluate(double[] weights, double[][] points, Derivatives derivatives) {
    int[] starts = new int[factors.size() + 1];
    List<DensePass> passes = new ArrayList<>();
    for (int axis = 0; axis < factors.size(); axis++) {
      starts[axis + 1] = starts[axis] + factors.get(axis).size();
      passes.add(
          new DensePass(
              factors.get(axis),
              Arrays.copyOfRange(weights, starts[axis], starts[axis + 1]),
              new double[][] {points[axis]},
              new Derivatives(1, List.of(new int[] {derivatives.highest(axis)}))));
    }
    return new Product(passes, starts, derivatives, points[0].length);
  }

  /** On one axis a derivative's number is its order. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Product(List<DensePass> passes, int[] starts, Derivatives derivatives, int count)
      implements Jet {

    @Override
    public double[] derivative(int index) {
      double[] sum = new double[count];
      for (int term = 0; term < rank(); term++) {
        Vectors.add(1, product(index, term, -1), sum);
      }
      return sum;
    }

    @Override
    public Gradient gradient(double[][] seeds) {
      List<Gradient> gradients = new ArrayList<>();
      for (int axis = 0; axis < passes.size(); axis++) {
        double[][][] own = new double[derivatives.highest(axis) + 1][rank()][count];
        for (int alpha = 0; alpha < seeds.length; alpha++) {
          int order = derivatives.order(alpha, axis);
          for (int term = 0; term < rank(); term++) {
            Vectors.addProduct(seeds[alpha], product(alpha, term, axis), own[order][term]);
          }
        }
        gradients.add(passes.get(axis).gradient(own));
      }
      return (weight, values) -> {
        int axis = 0;
        while (weight >= starts[axis + 1]) {
          axis++;
        }
        gradients.get(axis).column(weight - starts[axis], values);
      };
    }

    private int rank() {
      return passes.get(0).outputs()[0].length;
    }

    /** A derivative of one term, without the factor of one axis, or of none for −1. */
    private double[] product(int index, int term, int omitted) {
      double[] product = Vectors.filled(count, 1);
      for (int axis = 0; axis < passes.size(); axis++) {
        if (axis != omitted) {
          double[] factor = passes.get(axis).outputs()[derivatives.order(index, axis)][term];
          Vectors.multiply(product, factor, product);
        }
      }
      return product;
    }
  }
}
