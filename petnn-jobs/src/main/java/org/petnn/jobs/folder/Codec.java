package org.petnn.jobs.folder;

import java.util.List;
import org.petnn.core.array.ArrayFormatException;
import org.petnn.core.array.Npz;
import org.petnn.core.field.Approximation;
import org.petnn.core.space.Box;

/** Stores one kind of solution as named arrays. A new kind is one class and one entry here. */
interface Codec {
  static List<Codec> all() {
    return List.of(new TensorNetworkCodec());
  }

  /** The value of a state file's array {@code kind}. */
  String kind();

  boolean stores(Approximation solution);

  void write(Approximation solution, Npz arrays);

  Approximation read(Box box, Npz arrays) throws ArrayFormatException;
}
