package org.petnn.core.sum.network;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Vectors;

/** A sub-network evaluated at a set of nodes, with what the derivatives in the weights need. */
public final class ForwardPass {
  private static final int[][] BINOMIALS = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3}, {1, 4, 6}};

  private final SubNetwork network;
  private final List<Layer> layers;
  private final int points;
  private final double @Nullable [][] mask;

  /** [layer][x-order][input][node]: what each layer receives. */
  private final double[][][][] inputs;

  /** [hidden layer][x-order, up to 1][neuron][node]: σ′(z) and its x-derivative. */
  private final double[][][][] gains;

  /** [x-order][term][node]. */
  private final double[][][] factors;

  ForwardPass(SubNetwork network, double[] nodes, int order) {
    this.network = network;
    this.layers = network.layers();
    this.points = nodes.length;
    Embedding embedding = Embedding.of(network.axis());
    this.mask = embedding.mask(order, nodes);
    int last = layers.size() - 1;
    this.inputs = new double[last + 1][][][];
    this.gains = new double[last][][][];

    inputs[0] = new double[order + 1][embedding.width()][points];
    for (int n = 0; n <= order; n++) {
      for (int feature = 0; feature < embedding.width(); feature++) {
        for (int x = 0; x < points; x++) {
          inputs[0][n][feature][x] = embedding.feature(feature, n, nodes[x]);
        }
      }
    }
    for (int layer = 0; layer < last; layer++) {
      activate(layer, affine(layer, network.weights(), order), order);
    }
    this.factors = masked(affine(last, network.weights(), order));
  }

  private ForwardPass(SubNetwork network, ForwardPass like) {
    this.network = network;
    this.layers = network.layers();
    this.points = like.points;
    this.mask = like.mask;
    this.inputs = like.inputs;
    this.gains = like.gains;
    this.factors = masked(affine(layers.size() - 1, network.weights(), like.factors.length - 1));
  }

  /**
   * The pass of another sub-network of this axis at the same nodes, without computing the hidden
   * layers again; null if they differ.
   */
  @Nullable ForwardPass withLastLayerOf(SubNetwork other) {
    int hidden = layers.get(layers.size() - 1).start();
    boolean same =
        other.architecture().equals(network.architecture())
            && Arrays.equals(other.weights(), 0, hidden, network.weights(), 0, hidden);
    return same ? new ForwardPass(other, this) : null;
  }

  /** [x-order][term][node]. */
  public double[][][] factors() {
    return factors;
  }

  /**
   * How the factors change when the weights move with the given velocity (forward mode).
   *
   * @param order 0, or 1 for the x-derivative as well
   * @return [x-order][term][node]
   */
  public double[][][] tangent(double[] velocity, int order) {
    int last = layers.size() - 1;
    boolean hiddenMove = Arrays.stream(velocity, 0, layers.get(last).start()).anyMatch(v -> v != 0);
    int lowest = hiddenMove ? 0 : last;
    double[][][] change = affine(lowest, velocity, order);
    for (int layer = lowest + 1; layer < layers.size(); layer++) {
      double[][][] through = throughActivation(layer - 1, change);
      change = affine(layer, velocity, order);
      for (int n = 0; n <= order; n++) {
        addProduct(layers.get(layer), network.weights(), through[n], change[n]);
      }
    }
    return masked(change);
  }

  /**
   * What the last layer combines, masked, with the bias's function last: [feature][node].
   *
   * @param order of the x-derivative, 0 or 1
   */
  public double[][] features(int order) {
    int last = layers.size() - 1;
    double[][][] features = new double[order + 1][layers.get(last).inputs() + 1][];
    for (int n = 0; n <= order; n++) {
      for (int feature = 0; feature < features[n].length; feature++) {
        features[n][feature] = input(last, n, feature);
      }
    }
    return masked(features)[order];
  }

  public SubNetwork network() {
    return network;
  }

  List<Layer> layers() {
    return layers;
  }

  public int points() {
    return points;
  }

  boolean masked() {
    return mask != null;
  }

  /** The mask's x-derivative of order 0 or 1. */
  double[] mask(int order) {
    return mask == null ? Vectors.filled(points, order == 0 ? 1 : 0) : mask[order];
  }

  /** One input of a layer, or its x-derivative. The input after the last is the bias's 1. */
  public double[] input(int layer, int order, int index) {
    double[][] rows = inputs[layer][order];
    return index < rows.length ? rows[index] : Vectors.filled(points, order == 0 ? 1 : 0);
  }

  double[] gain(int layer, int order, int neuron) {
    return gains[layer][order][neuron];
  }

  /** W a + b and its x-derivatives: [x-order][neuron][node]. */
  private double[][][] affine(int index, double[] weights, int order) {
    Layer layer = layers.get(index);
    double[][][] z = new double[order + 1][layer.outputs()][];
    for (int n = 0; n <= order; n++) {
      for (int neuron = 0; neuron < layer.outputs(); neuron++) {
        z[n][neuron] = Vectors.filled(points, n == 0 ? weights[layer.bias(neuron)] : 0);
      }
      addProduct(layer, weights, inputs[index][n], z[n]);
    }
    return z;
  }

  private static void addProduct(Layer layer, double[] weights, double[][] in, double[][] out) {
    for (int neuron = 0; neuron < out.length; neuron++) {
      Vectors.addCombination(weights, layer.row(neuron), in, out[neuron]);
    }
  }

  /** σ(z) and its x-derivatives by Faà di Bruno's formula, written over z. */
  private void activate(int layer, double[][][] z, int order) {
    int width = z[0].length;
    gains[layer] = new double[Math.min(order, 1) + 1][width][];
    double[][] f = new double[order > 2 ? SubNetwork.MAX_ORDER + 1 : 3][points];
    for (int c = 0; c < width; c++) {
      network.architecture().activation().derivatives(z[0][c], f);
      gains[layer][0][c] = f[1].clone();
      System.arraycopy(f[0], 0, z[0][c], 0, points);
      if (order > 0) {
        gains[layer][1][c] = Vectors.times(f[2], z[1][c]);
        chainRule(f, z, c, order);
      }
    }
    inputs[layer + 1] = z;
  }

  /** From the highest order down, since each needs the lower derivatives of z. */
  private void chainRule(double[][] f, double[][][] z, int c, int order) {
    double[] z1 = z[1][c];
    double[] z2 = z[Math.min(2, order)][c];
    double[] z3 = z[Math.min(3, order)][c];
    double[] z4 = z[Math.min(4, order)][c];
    for (int x = 0; x < points && order >= 4; x++) {
      double square = z1[x] * z1[x];
      z4[x] =
          square * (f[4][x] * square + 6 * f[3][x] * z2[x])
              + f[2][x] * (3 * z2[x] * z2[x] + 4 * z1[x] * z3[x])
              + f[1][x] * z4[x];
    }
    for (int x = 0; x < points && order >= 3; x++) {
      z3[x] = z1[x] * (f[3][x] * z1[x] * z1[x] + 3 * f[2][x] * z2[x]) + f[1][x] * z3[x];
    }
    for (int x = 0; x < points && order >= 2; x++) {
      z2[x] = f[2][x] * z1[x] * z1[x] + f[1][x] * z2[x];
    }
    for (int x = 0; x < points; x++) {
      z1[x] *= f[1][x];
    }
  }

  private double[][][] throughActivation(int layer, double[][][] change) {
    double[][][] result = new double[change.length][change[0].length][];
    for (int c = 0; c < change[0].length; c++) {
      for (int n = 0; n < change.length; n++) {
        result[n][c] = Vectors.times(gains[layer][0][c], change[n][c]);
      }
      if (change.length > 1) {
        Vectors.addProduct(gains[layer][1][c], change[0][c], result[1][c]);
      }
    }
    return result;
  }

  /** The mask times the outputs, by Leibniz's rule. */
  private double[][][] masked(double[][][] outputs) {
    if (mask == null) {
      return outputs;
    }
    double[][][] result = new double[outputs.length][outputs[0].length][points];
    for (int n = 0; n < outputs.length; n++) {
      for (int k = 0; k <= n && k < mask.length; k++) {
        double[] part = Vectors.scaled(BINOMIALS[n][k], mask[k]);
        for (int j = 0; j < outputs[0].length; j++) {
          Vectors.addProduct(part, outputs[n - k][j], result[n][j]);
        }
      }
    }
    return result;
  }
}
