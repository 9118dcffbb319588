package org.petnn.core.array;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Whole arrays in the {@code .npy} format. */
public final class Npy {
  private static final int LARGEST_BYTES = Integer.MAX_VALUE - 1024;

  private Npy() {}

  /** Leaves the stream open. */
  public static void write(OutputStream out, NpyArray array) throws IOException {
    out.write(encode(array));
  }

  /**
   * The header for little-endian float64 or complex128 in C order, for a caller that streams them.
   * Its length is the same for every shape of up to four axes that fits on a disk.
   */
  public static byte[] header(boolean complex, long... shape) {
    return new NpyHeader(
            complex ? ElementType.COMPLEX : ElementType.DOUBLE,
            false,
            Arrays.stream(shape).boxed().toList())
        .bytes();
  }

  /** Leaves the input open. */
  public static NpyArray read(SeekableInput input) throws IOException {
    return read(new RangeStream(input, 0, input.size()), input.size());
  }

  static NpyArray read(InputStream in, long size) throws IOException {
    NpyHeader header = NpyHeader.read(in, size);
    ElementType type = header.type();
    if (header.count() * type.bytes() > LARGEST_BYTES
        || header.shape().stream().anyMatch(length -> length > LARGEST_BYTES)) {
      throw new ArrayFormatException("holds an array of over 2 GB", "Save a part of it.");
    }
    int count = (int) header.count();
    ByteBuffer data = ByteBuffer.wrap(in.readNBytes(count * type.bytes())).order(type.order());
    if (data.limit() < count * type.bytes()) {
      throw ArrayFormatException.cutOff("it ends inside an array");
    }
    int[] shape = header.shape().stream().mapToInt(Long::intValue).toArray();
    int[] offsets = offsets(header, shape);
    if (type.isText()) {
      String[] strings = new String[count];
      for (int n = 0; n < count; n++) {
        strings[n] = type.string(data, offsets[n]);
      }
      return NpyArray.shaped(strings, shape);
    }
    if (type.kind() == 'f') {
      double[] values = new double[count];
      Arrays.setAll(values, n -> type.number(data, offsets[n]));
      return NpyArray.shaped(values, shape);
    }
    long[] values = new long[count];
    Arrays.setAll(values, n -> type.integer(data, offsets[n]));
    return NpyArray.shaped(values, shape);
  }

  static byte[] encode(NpyArray array) {
    if (array.values() instanceof double[] values) {
      return file(ElementType.DOUBLE, array.shape(), data -> data.asDoubleBuffer().put(values));
    }
    if (array.values() instanceof long[] values) {
      return file(ElementType.LONG, array.shape(), data -> data.asLongBuffer().put(values));
    }
    List<int[]> strings =
        Arrays.stream((String[]) array.values()).map(s -> s.codePoints().toArray()).toList();
    int longest = strings.stream().mapToInt(s -> s.length).reduce(1, Math::max);
    return file(
        ElementType.text(longest),
        array.shape(),
        data -> {
          for (int n = 0; n < strings.size(); n++) {
            data.asIntBuffer().put(n * longest, strings.get(n));
          }
        });
  }

  private static byte[] file(ElementType type, int[] shape, Consumer<ByteBuffer> fill) {
    NpyHeader header =
        new NpyHeader(type, false, Arrays.stream(shape).asLongStream().boxed().toList());
    byte[] front = header.bytes();
    byte[] file = new byte[Math.toIntExact(front.length + header.count() * type.bytes())];
    fill.accept(ByteBuffer.wrap(file).order(type.order()).put(front));
    return file;
  }

  /** Where each value, counted in C order, starts among the data. */
  private static int[] offsets(NpyHeader header, int[] shape) {
    int[] offsets = new int[(int) header.count()];
    if (!header.fortranOrder()) {
      Arrays.setAll(offsets, n -> n * header.type().bytes());
      return offsets;
    }
    long[] strides = header.strides();
    for (int n = 0; n < offsets.length; n++) {
      int rest = n;
      for (int axis = shape.length - 1; axis >= 0; axis--) {
        offsets[n] += (int) ((rest % shape[axis]) * strides[axis] * header.type().bytes());
        rest /= shape[axis];
      }
    }
    return offsets;
  }
}
