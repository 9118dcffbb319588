package org.petnn.core.array;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** An array of numbers that stays in its file, of any size, and from which blocks are read. */
public final class StoredArray {
  /** A checksum covers a whole member, so that of a larger one would cost a pass over it. */
  private static final long LARGEST_VERIFIED = 1 << 26;

  private final SeekableInput input;
  private final @Nullable ZipMember member;
  private final NpyHeader header;

  private StoredArray(SeekableInput input, @Nullable ZipMember member) throws IOException {
    this.input = input;
    this.member = member;
    try (InputStream in = open(input, member)) {
      this.header = NpyHeader.read(in, member == null ? input.size() : member.size());
    } catch (ZipException | EOFException e) {
      throw cannotUnpack();
    }
    if (header.type().isText()) {
      throw new ArrayFormatException("holds text", "Save numbers: data.astype(float).");
    }
  }

  /** Whether the content, whatever the file's name, is that of an {@code .npz} archive. */
  public static boolean isArchive(SeekableInput input) throws IOException {
    try (InputStream in = open(input, null)) {
      return in.read() == 'P' && in.read() == 'K';
    }
  }

  /** The names of the arrays in an archive. */
  public static List<String> names(SeekableInput archive) throws IOException {
    return List.copyOf(Npz.members(archive).keySet());
  }

  /** The array of a {@code .npy} file. */
  public static StoredArray of(SeekableInput input) throws IOException {
    return new StoredArray(input, null);
  }

  /** One of the {@link #names} of an archive. */
  public static StoredArray of(SeekableInput archive, String name) throws IOException {
    ZipMember member = Npz.members(archive).get(name);
    if (member == null) {
      throw Npz.missing(name);
    }
    return new StoredArray(archive, member);
  }

  public List<Long> shape() {
    return header.shape();
  }

  /** The shape as NumPy prints it. */
  public String shapeText() {
    return NpyHeader.tuple(shape());
  }

  /**
   * The values at from[i] ≤ index[i] &lt; from[i] + counts[i], in C order. They are visited in the
   * order of the file, and what lies between them is skipped.
   */
  public double[] block(long[] from, int[] counts) throws IOException {
    try (InputStream in = open(input, member)) {
      if (member == null || member.size() > LARGEST_VERIFIED) {
        return gather(in, from, counts);
      }
      CheckedInputStream checked = new CheckedInputStream(in, new CRC32());
      double[] values = gather(checked, from, counts);
      Npz.verify(checked, member);
      return values;
    } catch (ZipException | EOFException e) {
      throw cannotUnpack();
    }
  }

  private double[] gather(InputStream unbuffered, long[] from, int[] counts) throws IOException {
    InputStream in = new BufferedInputStream(unbuffered);
    NpyHeader.read(in, Long.MAX_VALUE);
    int axes = counts.length;
    int[] fastFirst =
        IntStream.range(0, axes).map(k -> header.fortranOrder() ? k : axes - 1 - k).toArray();
    long[] strides = header.strides();
    int[] blockStrides = new int[axes];
    Arrays.setAll(blockStrides, axis -> product(counts, axis + 1));
    double[] values = new double[product(counts, 0)];

    ElementType type = header.type();
    int fastest = fastFirst[0];
    ByteBuffer run = ByteBuffer.allocate(counts[fastest] * type.bytes()).order(type.order());
    long position = 0;
    for (int row = 0; row < values.length / counts[fastest]; row++) {
      long source = from[fastest];
      int target = 0;
      int rest = row;
      for (int k = 1; k < axes; k++) {
        int axis = fastFirst[k];
        source += (from[axis] + rest % counts[axis]) * strides[axis];
        target += (rest % counts[axis]) * blockStrides[axis];
        rest /= counts[axis];
      }
      in.skipNBytes((source - position) * type.bytes());
      if (in.readNBytes(run.array(), 0, run.capacity()) < run.capacity()) {
        throw new EOFException();
      }
      position = source + counts[fastest];
      for (int n = 0; n < counts[fastest]; n++) {
        values[target + n * blockStrides[fastest]] = type.number(run, n * type.bytes());
      }
    }
    return values;
  }

  private static int product(int[] counts, int from) {
    return Arrays.stream(counts, from, counts.length).reduce(1, Math::multiplyExact);
  }

  private static InputStream open(SeekableInput input, @Nullable ZipMember member)
      throws IOException {
    return member == null ? new RangeStream(input, 0, input.size()) : member.open(input);
  }

  private static ArrayFormatException cannotUnpack() {
    return ArrayFormatException.damaged("the array cannot be unpacked");
  }
}
