package org.petnn.core.array;

import java.util.Arrays;
import java.util.List;

/** An array in memory, in C order: doubles, longs or strings. A scalar has the empty shape. */
public final class NpyArray {
  private final int[] shape;
  private final Object values;

  private NpyArray(Object values, int length, int[] shape) {
    if (Arrays.stream(shape).asLongStream().reduce(1, Math::multiplyExact) != length) {
      throw new IllegalArgumentException(
          length + " values do not fill the shape " + Arrays.toString(shape));
    }
    this.shape = shape.clone();
    this.values = values;
  }

  public static NpyArray scalar(double value) {
    return shaped(new double[] {value});
  }

  public static NpyArray scalar(long value) {
    return shaped(new long[] {value});
  }

  public static NpyArray scalar(String value) {
    return shaped(new String[] {value});
  }

  public static NpyArray vector(double[] values) {
    return shaped(values, values.length);
  }

  public static NpyArray vector(long[] values) {
    return shaped(values, values.length);
  }

  public static NpyArray vector(List<String> values) {
    return shaped(values.toArray(String[]::new), values.size());
  }

  /** The values are kept, not copied. */
  public static NpyArray shaped(double[] values, int... shape) {
    return new NpyArray(values, values.length, shape);
  }

  /** The values are kept, not copied. */
  public static NpyArray shaped(long[] values, int... shape) {
    return new NpyArray(values, values.length, shape);
  }

  static NpyArray shaped(String[] values, int... shape) {
    return new NpyArray(values, values.length, shape);
  }

  public int[] shape() {
    return shape.clone();
  }

  /** The values themselves, not a copy. */
  public double[] doubles() throws ArrayFormatException {
    return as(double[].class, "floating-point numbers");
  }

  /** The values themselves, not a copy. */
  public long[] longs() throws ArrayFormatException {
    return as(long[].class, "integers");
  }

  public List<String> strings() throws ArrayFormatException {
    return List.of(as(String[].class, "text"));
  }

  public double asDouble() throws ArrayFormatException {
    return doubles()[onlyIndex()];
  }

  public long asLong() throws ArrayFormatException {
    return longs()[onlyIndex()];
  }

  public String asString() throws ArrayFormatException {
    return strings().get(onlyIndex());
  }

  Object values() {
    return values;
  }

  private int onlyIndex() throws ArrayFormatException {
    if (Arrays.stream(shape).anyMatch(length -> length != 1)) {
      throw ArrayFormatException.damaged("an array stands where one value is expected");
    }
    return 0;
  }

  private <T> T as(Class<T> type, String description) throws ArrayFormatException {
    if (!type.isInstance(values)) {
      throw ArrayFormatException.damaged("an array does not hold " + description);
    }
    return type.cast(values);
  }
}
