package org.petnn.core.sample;

import org.petnn.core.field.Train;
import org.petnn.core.field.Train.Edge;

/** Partial products of a train at one node of an axis, as a value for each state. */
final class Trains {
  private Trains() {}

  /** From the layer before the axis to the layer after it. */
  static double[] forward(Train train, int axis, int node, double[] left) {
    double[] next = new double[train.states(axis + 1)];
    for (Edge edge : train.cores().get(axis)) {
      next[edge.to()] += left[edge.from()] * edge.weight() * edge.function()[node];
    }
    return next;
  }

  /** From the layer after the axis to the layer before it. */
  static double[] backward(Train train, int axis, int node, double[] right) {
    double[] next = new double[train.states(axis)];
    for (Edge edge : train.cores().get(axis)) {
      next[edge.from()] += edge.weight() * edge.function()[node] * right[edge.to()];
    }
    return next;
  }
}
