package org.petnn.core.sum.network;

import java.util.Arrays;
import org.petnn.core.linalg.Vectors;

/**
 * Reverse mode through one sub-network, at every node at once.
 *
 * <p>For several combinations f = Σ_j seed_j u_j of the factors (the "columns"), it holds δ_c =
 * ∂f/∂z_c for every neuron c. The derivative of f in the weight from input a to neuron c is then a
 * δ_c, and that of its x-derivative is a′ δ_c + a δ_c′.
 */
public final class Sensitivity {
  private final ForwardPass pass;
  private final int columns;
  private final boolean nodeMajor;

  /** [layer][x-order][neuron][entry], where an entry is a pair of column and node. */
  private final double[][][][] deltas;

  /**
   * Runs the backward pass.
   *
   * @param seeds [term][entry]
   * @param order 0, or 1 for the x-derivative as well
   * @param lowest the first layer whose δ is needed
   * @param nodeMajor whether entries run (node, column), with the column fastest, or (column, node)
   */
  public Sensitivity(ForwardPass pass, double[][] seeds, int order, boolean nodeMajor, int lowest) {
    this.pass = pass;
    this.columns = seeds[0].length / pass.points();
    this.nodeMajor = nodeMajor;
    int last = pass.layers().size() - 1;
    this.deltas = new double[last + 1][order + 1][][];
    for (int n = 0; n <= order; n++) {
      deltas[last][n] =
          n == 0 && !pass.masked() ? seeds : Vectors.times(seeds, spread(pass.mask(n)));
    }
    for (int layer = last - 1; layer >= lowest; layer--) {
      stepBack(layer, order);
    }
  }

  /** δ of a neuron, or its x-derivative: [entry]. */
  public double[] delta(int layer, int order, int neuron) {
    return deltas[layer][order][neuron];
  }

  private double[] spread(double[] values) {
    double[] result = new double[columns * values.length];
    spread(values, result);
    return result;
  }

  /** Repeats values at the nodes for every column. */
  public void spread(double[] values, double[] result) {
    if (nodeMajor) {
      for (int x = 0; x < values.length; x++) {
        Arrays.fill(result, x * columns, (x + 1) * columns, values[x]);
      }
    } else {
      for (int column = 0; column < columns; column++) {
        System.arraycopy(values, 0, result, column * values.length, values.length);
      }
    }
  }

  private void stepBack(int layer, int order) {
    Layer above = pass.layers().get(layer + 1);
    double[] weights = pass.network().weights();
    int entries = columns * pass.points();
    double[] outgoing = new double[above.outputs()];
    double[] gain = new double[entries];
    for (int n = 0; n <= order; n++) {
      deltas[layer][n] = new double[above.inputs()][entries];
    }
    for (int neuron = 0; neuron < above.inputs(); neuron++) {
      for (int next = 0; next < outgoing.length; next++) {
        outgoing[next] = weights[above.row(next) + neuron];
      }
      double[] delta = deltas[layer][0][neuron];
      Vectors.addCombination(outgoing, 0, deltas[layer + 1][0], delta);
      spread(pass.gain(layer, 0, neuron), gain);
      if (order == 1) {
        double[] slope = deltas[layer][1][neuron];
        Vectors.addCombination(outgoing, 0, deltas[layer + 1][1], slope);
        Vectors.multiply(gain, slope, slope);
        Vectors.addProduct(spread(pass.gain(layer, 1, neuron)), delta, slope);
      }
      Vectors.multiply(gain, delta, delta);
    }
  }
}
