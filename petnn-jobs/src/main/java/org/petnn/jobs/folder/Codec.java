package org.petnn.jobs.folder;

import java.util.List;
import org.petnn.core.array.ArrayFormatException;
import org.petnn.core.array.Npz;
import org.petnn.core.field.Approximation;
import org.petnn.core.space.Box;
import org.petnn.jobs.comparison.network.Form;

/** Stores one kind of solution as named arrays. A new kind is one class and one entry here. */
interface Codec {
  static List<Codec> all() {
    return List.of(
        new TensorNetworkCodec(),
        new TrainCodec(),
        new GridFunctionCodec(),
        new NetworkSolutionCodec(Form.DENSE_NETWORK),
        new NetworkSolutionCodec(Form.SPACE_TIME_DENSE_NETWORK),
        new NetworkSolutionCodec(Form.SPACE_TIME_TENSOR_NETWORK));
  }

  /** The value of a state file's array {@code kind}. */
  String kind();

  boolean stores(Approximation solution);

  void write(Approximation solution, Npz arrays);

  Approximation read(Box box, Npz arrays) throws ArrayFormatException;
}
