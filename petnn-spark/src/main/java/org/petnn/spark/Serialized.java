package org.petnn.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;

/**
 * A value in Java's serialised form, which Spark sees only as bytes.
 *
 * <p>Blocks hold native memory. Spark would read duplicate results and drop them unclosed, and a
 * cluster that is set to Kryo would copy their pointers.
 */
public final class Serialized<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] bytes;

  public Serialized(T value) {
    var buffer = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(buffer)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot serialise a " + value.getClass().getName(), e);
    }
    bytes = buffer.toByteArray();
  }

  int size() {
    return bytes.length;
  }

  /** A new copy of the value. */
  @SuppressWarnings("unchecked") // The constructor wrote a T.
  public T open() {
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new ClusterException(
          "The driver and the executors have different builds of petnn. Give both the same jar.",
          e);
    }
  }
}
