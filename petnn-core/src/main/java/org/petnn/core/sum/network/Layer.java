package org.petnn.core.sum.network;

/**
 * Where a dense layer lies in a sub-network's flat weights: an outputs × (inputs + 1) matrix, row
 * by row from {@code start}, whose last column is the bias.
 */
public record Layer(int start, int inputs, int outputs) {
  /** The position of a neuron's first weight. */
  public int row(int neuron) {
    return start + neuron * (inputs + 1);
  }

  /** The position of a neuron's bias. */
  public int bias(int neuron) {
    return row(neuron) + inputs;
  }

  /** The position after the layer's last weight. */
  public int end() {
    return row(outputs);
  }
}
