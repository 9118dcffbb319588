package org.petnn.core.sum.gram;

import java.util.ArrayList;
import java.util.List;
import org.petnn.core.sum.network.Layer;

/** A chosen weight: its column in the Jacobian, and the input and neuron that it connects. */
record Connection(int column, int layer, int neuron, int input) {
  /** In the order of the columns, which is by layer and then by neuron. */
  static List<Connection> of(List<Layer> layers, int[] chosen) {
    List<Connection> connections = new ArrayList<>(chosen.length);
    int layer = 0;
    for (int column = 0; column < chosen.length; column++) {
      while (chosen[column] >= layers.get(layer).end()) {
        layer++;
      }
      int within = chosen[column] - layers.get(layer).start();
      int width = layers.get(layer).inputs() + 1;
      connections.add(new Connection(column, layer, within / width, within % width));
    }
    return connections;
  }

  static List<Connection> byInput(List<Connection> connections) {
    List<Connection> sorted = new ArrayList<>(connections);
    sorted.sort((a, b) -> a.layer == b.layer ? a.input - b.input : a.layer - b.layer);
    return sorted;
  }

  boolean sharesInputWith(Connection other) {
    return layer == other.layer && input == other.input;
  }

  boolean sharesNeuronWith(Connection other) {
    return layer == other.layer && neuron == other.neuron;
  }
}
