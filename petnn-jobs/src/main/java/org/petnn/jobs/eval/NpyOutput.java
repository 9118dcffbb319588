package org.petnn.jobs.eval;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.petnn.core.array.Npy;
import org.petnn.core.sample.Slice;

/** The values alone, as float64: a vector for points, and an array with the axes of a grid. */
final class NpyOutput implements Output {
  private final OutputFile file;
  private long[] shape = {0};

  NpyOutput(OutputFile file) throws IOException {
    this.file = file;
    file.stream().write(Npy.headerOfDoubles(shape));
  }

  @Override
  public void points(double[][] coordinates, double[] values) throws IOException {
    shape[0] += values.length;
    write(values);
  }

  @Override
  public void grid(Slice slice, double[] values) throws IOException {
    shape = slice.axes().stream().mapToLong(axis -> slice.points()).toArray();
    write(values);
  }

  @Override
  public void finish() throws IOException {
    file.rewriteFront(Npy.headerOfDoubles(shape));
    file.commit();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void write(double[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    file.stream().write(bytes.array());
  }
}
