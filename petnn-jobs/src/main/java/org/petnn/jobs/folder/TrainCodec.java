package org.petnn.jobs.folder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.petnn.core.array.ArrayFormatException;
import org.petnn.core.array.NpyArray;
import org.petnn.core.array.Npz;
import org.petnn.core.field.Approximation;
import org.petnn.core.field.Unknown;
import org.petnn.core.space.Box;
import org.petnn.core.train.TrainNetwork;
import org.petnn.core.train.basis.Features;
import org.petnn.core.train.dense.Dense;
import org.petnn.core.train.tensor.Core;
import org.petnn.core.train.tensor.TensorTrain;

/**
 * A train's features and cores, and under the prefix {@code companion_} those of its companion. The
 * core of unknown u on axis i is {@code core_u_i}, [left bond][feature][right bond], with its
 * imaginary part in {@code core_u_i_imag}.
 */
final class TrainCodec implements Codec {
  private static final String COMPANION = "companion_";

  @Override
  public String kind() {
    return "tensor-train";
  }

  @Override
  public boolean stores(Approximation solution) {
    return solution instanceof TrainNetwork;
  }

  @Override
  public void write(Approximation solution, Npz arrays) {
    TrainNetwork network = (TrainNetwork) solution;
    arrays.put(
        "unknowns", NpyArray.vector(network.unknowns().stream().map(Unknown::name).toList()));
    arrays.put(
        "complex",
        NpyArray.vector(
            network.unknowns().stream().mapToLong(unknown -> unknown.complex() ? 1 : 0).toArray()));
    arrays.put("vorticity", NpyArray.scalar(network.flow() ? 1 : 0));
    write("", network, arrays);
    write(COMPANION, Objects.requireNonNull(network.companion()), arrays);
  }

  private static void write(String prefix, TrainNetwork network, Npz arrays) {
    List<Features> features = network.features();
    arrays.put(
        prefix + "features",
        NpyArray.vector(
            features.stream().map(own -> own.family().name().toLowerCase(Locale.ROOT)).toList()));
    arrays.put(
        prefix + "exponents",
        NpyArray.vector(network.trains().stream().mapToLong(TensorTrain::exponent).toArray()));
    arrays.put(
        prefix + "imaginary",
        NpyArray.vector(
            network.trains().stream().mapToLong(train -> train.complex() ? 1 : 0).toArray()));
    for (int axis = 0; axis < features.size(); axis++) {
      arrays.put(
          prefix + "breaks_" + axis,
          NpyArray.vector(features.get(axis).breaks().stream().mapToDouble(x -> x).toArray()));
      arrays.put(
          prefix + "counts_" + axis,
          NpyArray.vector(features.get(axis).counts().stream().mapToLong(n -> n).toArray()));
      for (int u = 0; u < network.trains().size(); u++) {
        // C order is the mirrored core's own.
        Core core = network.trains().get(u).core(axis).mirrored();
        for (int part = 0; part < (network.trains().get(u).complex() ? 2 : 1); part++) {
          arrays.put(
              name(prefix, u, axis, part == 1),
              NpyArray.shaped(
                  core.values().part(part == 1).data(), core.right(), core.size(), core.left()));
        }
      }
    }
  }

  private static String name(String prefix, int unknown, int axis, boolean imaginary) {
    return prefix + "core_" + unknown + "_" + axis + (imaginary ? "_imag" : "");
  }

  @Override
  public Approximation read(Box box, Npz arrays) throws ArrayFormatException {
    return read("", box, arrays, read(COMPANION, box, arrays, null));
  }

  private static TrainNetwork read(
      String prefix, Box box, Npz arrays, @Nullable TrainNetwork companion)
      throws ArrayFormatException {
    List<String> names = arrays.get("unknowns").strings();
    List<String> families = arrays.get(prefix + "features").strings();
    List<Features> features = new ArrayList<>();
    for (int axis = 0; axis < box.dimension(); axis++) {
      features.add(
          new Features(
              Features.Family.valueOf(families.get(axis).toUpperCase(Locale.ROOT)),
              Arrays.stream(arrays.get(prefix + "breaks_" + axis).doubles()).boxed().toList(),
              Arrays.stream(arrays.get(prefix + "counts_" + axis).longs())
                  .mapToObj(Math::toIntExact)
                  .toList()));
    }
    List<Unknown> unknowns = new ArrayList<>();
    List<TensorTrain> trains = new ArrayList<>();
    for (int u = 0; u < names.size(); u++) {
      unknowns.add(new Unknown(u, names.get(u), arrays.get("complex").longs()[u] != 0));
      boolean complex = arrays.get(prefix + "imaginary").longs()[u] != 0;
      List<Core> cores = new ArrayList<>();
      for (int axis = 0; axis < box.dimension(); axis++) {
        NpyArray real = arrays.get(name(prefix, u, axis, false));
        int[] shape = real.shape();
        if (shape[0] != (axis == 0 ? 1 : cores.get(axis - 1).right())
            || shape[1] != features.get(axis).size()) {
          throw new IllegalArgumentException(
              name(prefix, u, axis, false) + " does not fit its neighbour or its features");
        }
        cores.add(
            Core.of(
                    shape[2],
                    shape[0],
                    Dense.column(
                        real.doubles(),
                        complex ? arrays.get(name(prefix, u, axis, true)).doubles() : null))
                .mirrored());
      }
      trains.add(
          new TensorTrain(cores, Math.toIntExact(arrays.get(prefix + "exponents").longs()[u])));
    }
    return new TrainNetwork(
        box, unknowns, features, trains, arrays.get("vorticity").asLong() != 0, companion);
  }
}
