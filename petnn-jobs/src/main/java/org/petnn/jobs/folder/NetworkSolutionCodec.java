package org.petnn.jobs.folder;

import java.util.Arrays;
import java.util.Locale;
import org.petnn.core.array.ArrayFormatException;
import org.petnn.core.array.NpyArray;
import org.petnn.core.array.Npz;
import org.petnn.core.field.Approximation;
import org.petnn.core.problem.Activation;
import org.petnn.core.space.Box;
import org.petnn.core.sum.network.Architecture;
import org.petnn.jobs.comparison.network.Form;
import org.petnn.jobs.comparison.network.NetworkSolution;
import org.petnn.jobs.comparison.network.Window;

/** A network of a comparison method, whose kind is its form. Its weights are one flat array. */
record NetworkSolutionCodec(Form form) implements Codec {

  @Override
  public String kind() {
    return form.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public boolean stores(Approximation solution) {
    return solution instanceof NetworkSolution network && network.form() == form;
  }

  @Override
  public void write(Approximation solution, Npz arrays) {
    NetworkSolution network = (NetworkSolution) solution;
    Architecture architecture = network.architecture();
    long[] hidden = architecture.hidden().stream().mapToLong(Integer::longValue).toArray();
    arrays
        .put("rank", NpyArray.scalar(architecture.rank()))
        .put("hidden", NpyArray.vector(hidden))
        .put(
            "activation",
            NpyArray.scalar(architecture.activation().name().toLowerCase(Locale.ROOT)))
        .put(
            "window",
            NpyArray.vector(new double[] {network.window().start(), network.window().end()}))
        .put("scale", NpyArray.scalar(network.scale()))
        .put("weights", NpyArray.vector(network.weights()));
  }

  @Override
  public Approximation read(Box box, Npz arrays) throws ArrayFormatException {
    double[] window = arrays.get("window").doubles();
    NetworkSolution network =
        new NetworkSolution(
            form,
            box,
            new Window(window[0], window[1]),
            new Architecture(
                Arrays.stream(arrays.get("hidden").longs()).mapToObj(Math::toIntExact).toList(),
                Math.toIntExact(arrays.get("rank").asLong()),
                Activation.valueOf(arrays.get("activation").asString().toUpperCase(Locale.ROOT))),
            arrays.get("scale").asDouble(),
            arrays.get("weights").doubles(),
            arrays.get("t").asDouble());
    if (network.weights().length != network.ansatz().size()) {
      throw new IllegalArgumentException("weights does not fit the network's layers");
    }
    return network;
  }
}
