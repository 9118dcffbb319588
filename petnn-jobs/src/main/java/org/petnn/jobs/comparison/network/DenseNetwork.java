package org.petnn.jobs.comparison.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.Embedding;
import org.petnn.core.sum.network.Layer;

/**
 * A fully connected network of the features of several axes. Its outputs are multiplied by a scale
 * and by the axes' masks, so it meets the boundary conditions as a pETNN does. As an {@link Ansatz}
 * it has one output.
 */
public record DenseNetwork(List<Embedding> embeddings, Architecture architecture, double scale)
    implements Ansatz {
  /** The lengths of a neuron's random first weights. */
  private static final double FIRST_SPREAD = 1.1;

  private static final double LATER_SPREAD = 0.3;
  private static final double PASSED_ON = 0.8;

  /** Where each layer lies in the weights. The architecture's rank is the number of outputs. */
  public List<Layer> layers() {
    List<Layer> layers = new ArrayList<>();
    List<Integer> hidden = architecture.hidden();
    int inputs = embeddings.stream().mapToInt(Embedding::width).sum();
    for (int n = 0; n <= hidden.size(); n++) {
      int outputs = n < hidden.size() ? hidden.get(n) : architecture.rank();
      layers.add(new Layer(n == 0 ? 0 : layers.get(n - 1).end(), inputs, outputs));
      inputs = outputs;
    }
    return layers;
  }

  @Override
  public int size() {
    return layers().get(architecture.hidden().size()).end();
  }

  /**
   * Gaussian, with the deeper hidden layers near the identity. A product of several narrow Gaussian
   * matrices has a low numerical rank, which slows the training.
   */
  @Override
  public double[] randomWeights(Random random) {
    double[] weights = new double[size()];
    List<Layer> layers = layers();
    for (Layer layer : layers) {
      double spread = layer.start() == 0 ? FIRST_SPREAD : LATER_SPREAD;
      for (int n = layer.start(); n < layer.end(); n++) {
        weights[n] = spread * random.nextGaussian() / Math.sqrt(layer.inputs() + 1);
      }
    }
    for (Layer layer : layers.subList(1, layers.size() - 1)) {
      for (int neuron = 0; neuron < layer.outputs(); neuron++) {
        weights[layer.row(neuron) + neuron % layer.inputs()] += PASSED_ON;
      }
    }
    return weights;
  }

  @Override
  public Jet evaluate(double[] weights, double[][] points, Derivatives derivatives) {
    DensePass pass = new DensePass(this, weights, points, derivatives);
    return new Jet() {
      @Override
      public double[] derivative(int index) {
        return pass.outputs()[index][0];
      }

      @Override
      public Gradient gradient(double[][] seeds) {
        return pass.gradient(
            Arrays.stream(seeds).map(seed -> new double[][] {seed}).toArray(double[][][]::new));
      }
    };
  }
}
