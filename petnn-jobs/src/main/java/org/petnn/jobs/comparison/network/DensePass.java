package org.petnn.jobs.comparison.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.sum.network.Embedding;
import org.petnn.core.sum.network.Layer;

/**
 * A dense network at some points: forward mode in the coordinates, to any mixed order, and reverse
 * mode in the weights. Every three-index array is [derivative][neuron][point].
 */
final class DensePass {
  private final DenseNetwork network;
  private final List<Layer> layers;
  private final double[] weights;
  private final Derivatives derivatives;
  private final int count;

  /** What each layer receives. */
  private final List<double[][][]> inputs = new ArrayList<>();

  /** What multiplies a small change of each layer's sums z: σ′(z), and for the last the mask. */
  private final List<double[][][]> gains = new ArrayList<>();

  private final double[][][] outputs;

  DensePass(DenseNetwork network, double[] weights, double[][] points, Derivatives derivatives) {
    this.network = network;
    this.layers = network.layers();
    this.weights = weights;
    this.derivatives = derivatives;
    this.count = points[0].length;
    inputs.add(features(points));
    int last = layers.size() - 1;
    for (int layer = 0; layer < last; layer++) {
      activate(sums(layer));
    }
    gains.add(mask(points));
    double[][][] z = sums(last);
    this.outputs = zeros(z[0].length);
    for (int alpha = 0; alpha < outputs.length; alpha++) {
      for (Derivatives.Split s : derivatives.splits(alpha)) {
        addProducts(s.binomial(), gains.get(last)[s.left()], z[s.right()], outputs[alpha]);
      }
    }
  }

  double[][][] outputs() {
    return outputs;
  }

  /** The gradient of Σ seeds · outputs, summed over derivatives and outputs, at each point. */
  Ansatz.Gradient gradient(double[][][] seeds) {
    double[][][][] deltas = new double[layers.size()][][][];
    for (int layer = deltas.length - 1; layer >= 0; layer--) {
      double[][][] above = layer == deltas.length - 1 ? seeds : back(layer + 1, deltas[layer + 1]);
      deltas[layer] = zeros(above[0].length);
      for (int alpha = 0; alpha < above.length; alpha++) {
        for (Derivatives.Split s : derivatives.splits(alpha)) {
          addProducts(
              s.binomial(), gains.get(layer)[s.left()], above[alpha], deltas[layer][s.right()]);
        }
      }
    }
    return (weight, values) -> column(deltas, weight, values);
  }

  private void column(double[][][][] deltas, int weight, double[] values) {
    int index = 0;
    while (weight >= layers.get(index).end()) {
      index++;
    }
    Layer layer = layers.get(index);
    int neuron = (weight - layer.start()) / (layer.inputs() + 1);
    int input = weight - layer.row(neuron);
    if (input == layer.inputs()) {
      System.arraycopy(deltas[index][0][neuron], 0, values, 0, count);
      return;
    }
    Vectors.multiply(deltas[index][0][neuron], inputs.get(index)[0][input], values);
    for (int alpha = 1; alpha < derivatives.size(); alpha++) {
      Vectors.addProduct(deltas[index][alpha][neuron], inputs.get(index)[alpha][input], values);
    }
  }

  /** A feature depends on one axis, so its derivatives along any other vanish. */
  private double[][][] features(double[][] points) {
    double[][][] features = zeros(layers.get(0).inputs());
    int row = 0;
    for (int axis = 0; axis < points.length; axis++) {
      Embedding embedding = network.embeddings().get(axis);
      for (int feature = 0; feature < embedding.width(); feature++, row++) {
        for (int alpha = 0; alpha < features.length; alpha++) {
          int order = derivatives.order(alpha, axis);
          boolean alongAxis = order == derivatives.totalOrder(alpha);
          for (int n = 0; alongAxis && n < count; n++) {
            features[alpha][row][n] = embedding.feature(feature, order, points[axis][n]);
          }
        }
      }
    }
    return features;
  }

  /** The scale times the axes' masks, the same for every output. */
  private double[][][] mask(double[][] points) {
    double[][][] mask = new double[derivatives.size()][network.architecture().rank()][];
    for (int alpha = 0; alpha < mask.length; alpha++) {
      double[] product = Vectors.filled(count, network.scale());
      for (int axis = 0; axis < points.length; axis++) {
        int order = derivatives.order(alpha, axis);
        double[][] own = network.embeddings().get(axis).mask(order, points[axis]);
        if (order >= (own == null ? 1 : own.length)) {
          Arrays.fill(product, 0);
        } else if (own != null) {
          Vectors.multiply(product, own[order], product);
        }
      }
      Arrays.fill(mask[alpha], product);
    }
    return mask;
  }

  /** z = W a + b. */
  private double[][][] sums(int index) {
    Layer layer = layers.get(index);
    double[][][] z = zeros(layer.outputs());
    for (int neuron = 0; neuron < layer.outputs(); neuron++) {
      Arrays.fill(z[0][neuron], weights[layer.bias(neuron)]);
      for (int alpha = 0; alpha < z.length; alpha++) {
        Vectors.addCombination(
            weights, layer.row(neuron), inputs.get(index)[alpha], z[alpha][neuron]);
      }
    }
    return z;
  }

  /** Wᵀ δ. */
  private double[][][] back(int index, double[][][] deltas) {
    Layer layer = layers.get(index);
    double[][][] result = zeros(layer.inputs());
    double[] outgoing = new double[layer.outputs()];
    for (int input = 0; input < layer.inputs(); input++) {
      for (int neuron = 0; neuron < outgoing.length; neuron++) {
        outgoing[neuron] = weights[layer.row(neuron) + input];
      }
      for (int alpha = 0; alpha < result.length; alpha++) {
        Vectors.addCombination(outgoing, 0, deltas[alpha], result[alpha][input]);
      }
    }
    return result;
  }

  /**
   * y = σ(z) and g = σ′(z), each derivative from the lower ones: dy = g dz, and g = 1 − y² for
   * tanh, or dg = −y dz for the sine.
   */
  private void activate(double[][][] z) {
    boolean tanh =
        switch (network.architecture().activation()) {
          case TANH -> true;
          case SIN -> false;
        };
    double[][][] y = zeros(z[0].length);
    double[][][] g = zeros(z[0].length);
    for (int neuron = 0; neuron < z[0].length; neuron++) {
      for (int n = 0; n < count; n++) {
        double sum = z[0][neuron][n];
        // Math.exp is an intrinsic and several times faster than Math.tanh.
        double value = tanh ? 1 - 2 / (Math.exp(2 * sum) + 1) : Math.sin(sum);
        y[0][neuron][n] = value;
        g[0][neuron][n] = tanh ? 1 - value * value : Math.cos(sum);
      }
    }
    for (int alpha = 1; alpha < z.length; alpha++) {
      for (Derivatives.Split s : derivatives.splits(alpha)) {
        addProducts(s.chain(), g[s.left()], z[s.right()], y[alpha]);
      }
      for (Derivatives.Split s : derivatives.splits(alpha)) {
        addProducts(
            tanh ? -s.binomial() : -s.chain(), y[s.left()], (tanh ? y : z)[s.right()], g[alpha]);
      }
    }
    inputs.add(y);
    gains.add(g);
  }

  private double[][][] zeros(int neurons) {
    return new double[derivatives.size()][neurons][count];
  }

  /** sum += factor · a · b, element by element. */
  private static void addProducts(double factor, double[][] a, double[][] b, double[][] sum) {
    for (int row = 0; factor != 0 && row < sum.length; row++) {
      double[] x = a[row];
      double[] y = b[row];
      double[] target = sum[row];
      for (int n = 0; n < target.length; n++) {
        target[n] += factor * x[n] * y[n];
      }
    }
  }
}
