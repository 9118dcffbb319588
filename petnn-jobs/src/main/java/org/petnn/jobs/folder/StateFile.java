package org.petnn.jobs.folder;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.petnn.core.array.ArrayFormatException;
import org.petnn.core.array.NpyArray;
import org.petnn.core.array.Npz;
import org.petnn.core.array.SeekableInput;
import org.petnn.core.run.NetworkField;
import org.petnn.core.run.State;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Boundary;
import org.petnn.core.space.Box;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.jobs.config.BadInputException;
import org.petnn.jobs.config.Format;
import org.petnn.jobs.config.Location;

/**
 * A state as an {@code .npz} file, whole and exact. It holds no date and no duration, so equal
 * states are equal files. The zip format's checksums reveal damage.
 */
final class StateFile {
  private StateFile() {}

  static byte[] write(State state) {
    Codec codec =
        Codec.all().stream().filter(c -> c.stores(state.solution())).findFirst().orElseThrow();
    boolean train =
        state.solution() instanceof NetworkField && !(state.solution() instanceof TensorNetwork);
    List<Axis> axes = state.solution().box().axes();
    Map<String, Double> memory = new TreeMap<>(state.memory());
    Npz arrays =
        new Npz()
            .put("format_version", NpyArray.scalar(train ? Format.WITH_TRAINS : Format.VERSION))
            .put("kind", NpyArray.scalar(codec.kind()))
            .put("t", NpyArray.scalar(state.t()))
            .put("steps", NpyArray.scalar(state.steps()))
            .put("stages", NpyArray.scalar(state.stages()))
            .put("saved", NpyArray.scalar(state.saved() ? 1 : 0))
            .put("lower", NpyArray.vector(axes.stream().mapToDouble(Axis::lower).toArray()))
            .put("upper", NpyArray.vector(axes.stream().mapToDouble(Axis::upper).toArray()))
            .put(
                "boundary",
                NpyArray.vector(axes.stream().map(axis -> axis.boundary().word()).toList()))
            .put("memory_names", NpyArray.vector(List.copyOf(memory.keySet())))
            .put(
                "memory_values",
                NpyArray.vector(memory.values().stream().mapToDouble(v -> v).toArray()));
    codec.write(state.solution(), arrays);
    return arrays.toBytes();
  }

  /**
   * Reads a state back.
   *
   * @throws DamagedStateException if the file is cut off or corrupted
   * @throws BadInputException if a later release wrote it
   */
  static State read(Location file, byte[] bytes) throws IOException {
    try {
      Npz arrays = Npz.read(SeekableInput.of(bytes));
      Format.requireKnown(file, arrays.get("format_version").asLong(), Format.WITH_TRAINS);
      return new State(
          arrays.get("t").asDouble(),
          arrays.get("steps").asLong(),
          arrays.get("stages").asLong(),
          arrays.get("saved").asLong() != 0,
          codec(file, arrays.get("kind").asString()).read(box(arrays), arrays),
          memory(arrays));
    } catch (ArrayFormatException e) {
      throw new DamagedStateException(file + " " + e.getMessage(), e);
    } catch (IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException e) {
      throw new DamagedStateException(file + " is damaged: " + e.getMessage(), e);
    }
  }

  private static Codec codec(Location file, String kind) {
    return Codec.all().stream()
        .filter(codec -> codec.kind().equals(kind))
        .findFirst()
        .orElseThrow(
            () ->
                file.error(
                    "It holds a solution of the kind '"
                        + kind
                        + "', which this petnn does not know.",
                    "Use the release that wrote it, or a later one."));
  }

  private static Box box(Npz arrays) throws ArrayFormatException {
    double[] lower = arrays.get("lower").doubles();
    double[] upper = arrays.get("upper").doubles();
    List<String> boundaries = arrays.get("boundary").strings();
    List<Axis> axes = new ArrayList<>();
    for (int i = 0; i < lower.length; i++) {
      Boundary boundary = Boundary.valueOf(boundaries.get(i).toUpperCase(Locale.ROOT));
      axes.add(new Axis(lower[i], upper[i], boundary));
    }
    return new Box(axes);
  }

  private static Map<String, Double> memory(Npz arrays) throws ArrayFormatException {
    List<String> names = arrays.get("memory_names").strings();
    double[] values = arrays.get("memory_values").doubles();
    Map<String, Double> memory = new TreeMap<>();
    for (int n = 0; n < values.length; n++) {
      memory.put(names.get(n), values[n]);
    }
    return Collections.unmodifiableMap(memory);
  }
}
