package org.petnn.jobs.folder;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.petnn.core.array.ArrayFormatException;
import org.petnn.core.array.NpyArray;
import org.petnn.core.array.Npz;
import org.petnn.core.field.Approximation;
import org.petnn.core.problem.Activation;
import org.petnn.core.space.Box;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.Layer;
import org.petnn.core.sum.network.TensorNetwork;

/**
 * Layer n of every axis is {@code weights_n}, [axis][output][input], and {@code biases_n},
 * [axis][output]. The first layer has two inputs: on an axis with one feature, the second input's
 * weights are zero.
 */
final class TensorNetworkCodec implements Codec {
  private static final int FEATURES = 2;

  @Override
  public String kind() {
    return "tensor-network";
  }

  @Override
  public boolean stores(Approximation solution) {
    return solution instanceof TensorNetwork;
  }

  @Override
  public void write(Approximation solution, Npz arrays) {
    TensorNetwork network = (TensorNetwork) solution;
    Architecture architecture = network.architecture();
    arrays.put("rank", NpyArray.scalar(architecture.rank()));
    arrays.put(
        "hidden",
        NpyArray.vector(architecture.hidden().stream().mapToLong(Integer::longValue).toArray()));
    arrays.put(
        "activation", NpyArray.scalar(architecture.activation().name().toLowerCase(Locale.ROOT)));
    arrays.put("exponent", NpyArray.scalar(network.exponent()));
    int dimension = network.box().dimension();
    for (int n = 0; n <= architecture.hidden().size(); n++) {
      int inputs = inputs(architecture, n);
      int outputs = outputs(architecture, n);
      double[] weights = new double[dimension * outputs * inputs];
      double[] biases = new double[dimension * outputs];
      for (int axis = 0; axis < dimension; axis++) {
        Layer layer = architecture.layers(network.box().axis(axis)).get(n);
        double[] flat = network.weights()[axis];
        for (int neuron = 0; neuron < outputs; neuron++) {
          int row = axis * outputs + neuron;
          System.arraycopy(flat, layer.row(neuron), weights, row * inputs, layer.inputs());
          biases[row] = flat[layer.bias(neuron)];
        }
      }
      arrays.put("weights_" + n, NpyArray.shaped(weights, dimension, outputs, inputs));
      arrays.put("biases_" + n, NpyArray.shaped(biases, dimension, outputs));
    }
  }

  @Override
  public Approximation read(Box box, Npz arrays) throws ArrayFormatException {
    List<Integer> hidden =
        Arrays.stream(arrays.get("hidden").longs()).mapToObj(Math::toIntExact).toList();
    Architecture architecture =
        new Architecture(
            hidden,
            Math.toIntExact(arrays.get("rank").asLong()),
            Activation.valueOf(arrays.get("activation").asString().toUpperCase(Locale.ROOT)));
    int dimension = box.dimension();
    double[][] flat = new double[dimension][];
    Arrays.setAll(flat, axis -> new double[architecture.size(box.axis(axis))]);
    for (int n = 0; n <= hidden.size(); n++) {
      int inputs = inputs(architecture, n);
      int outputs = outputs(architecture, n);
      double[] weights = doubles(arrays, "weights_" + n, dimension, outputs, inputs);
      double[] biases = doubles(arrays, "biases_" + n, dimension, outputs);
      for (int axis = 0; axis < dimension; axis++) {
        Layer layer = architecture.layers(box.axis(axis)).get(n);
        for (int neuron = 0; neuron < outputs; neuron++) {
          int row = axis * outputs + neuron;
          System.arraycopy(weights, row * inputs, flat[axis], layer.row(neuron), layer.inputs());
          flat[axis][layer.bias(neuron)] = biases[row];
        }
      }
    }
    int exponent = Math.toIntExact(arrays.get("exponent").asLong());
    return new TensorNetwork(box, architecture, flat, exponent);
  }

  private static double[] doubles(Npz arrays, String name, int... shape)
      throws ArrayFormatException {
    if (!Arrays.equals(arrays.get(name).shape(), shape)) {
      throw new IllegalArgumentException(
          name + " does not have the shape " + Arrays.toString(shape));
    }
    return arrays.get(name).doubles();
  }

  private static int inputs(Architecture architecture, int layer) {
    return layer == 0 ? FEATURES : architecture.hidden().get(layer - 1);
  }

  private static int outputs(Architecture architecture, int layer) {
    List<Integer> hidden = architecture.hidden();
    return layer < hidden.size() ? hidden.get(layer) : architecture.rank();
  }
}
