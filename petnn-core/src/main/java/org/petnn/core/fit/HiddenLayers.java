package org.petnn.core.fit;

import java.util.List;
import java.util.Random;
import org.petnn.core.linalg.Knob;
import org.petnn.core.network.Architecture;
import org.petnn.core.network.Layer;
import org.petnn.core.network.SubNetwork;
import org.petnn.core.space.Axis;

/** Random hidden layers whose features are spread over the axis. */
final class HiddenLayers {
  private HiddenLayers() {}

  /**
   * A sub-network with zero output.
   *
   * @param sharpness the slope of the first layer's neurons in the embedded coordinate
   */
  static SubNetwork draw(Axis axis, Architecture architecture, double sharpness, Random random) {
    List<Layer> layers = architecture.layers(axis);
    double[] weights = new double[architecture.size(axis)];
    Layer first = layers.get(0);
    for (int neuron = 0; neuron < first.outputs(); neuron++) {
      double place = (neuron + 0.25 + 0.5 * random.nextDouble()) / first.outputs();
      double slope = sharpness * (0.8 + 0.4 * random.nextDouble());
      if (axis.periodic()) {
        weights[first.row(neuron)] = slope * Math.cos(2 * Math.PI * place);
        weights[first.row(neuron) + 1] = slope * Math.sin(2 * Math.PI * place);
        weights[first.bias(neuron)] = slope * (1.6 * random.nextDouble() - 0.8);
      } else {
        weights[first.row(neuron)] = slope;
        weights[first.bias(neuron)] = (slope + 0.5) * (2 * place - 1);
      }
    }
    for (Layer layer : layers.subList(1, layers.size() - 1)) {
      double spread = Knob.of("gain", 1) / Math.sqrt(layer.inputs() + 1);
      for (int n = layer.start(); n < layer.end(); n++) {
        weights[n] = spread * random.nextGaussian();
      }
    }
    return new SubNetwork(axis, architecture, weights);
  }
}
