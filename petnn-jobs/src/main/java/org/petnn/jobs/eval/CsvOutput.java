package org.petnn.jobs.eval;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.petnn.core.sample.Slice;

/** A row for each point: all its coordinates and the value, in full precision. */
abstract class CsvOutput implements Output {
  private static final int GRID_ROWS = 256;

  /** The header waits here for the first rows, so that an early error prints no table. */
  private final StringBuilder pending = new StringBuilder();

  private final List<Integer> axes;

  private CsvOutput(Quantity quantity) {
    this.axes = quantity.axes();
    for (int axis : axes) {
      pending.append('x').append(axis + 1).append(',');
    }
    // A spreadsheet would run a cell such as -u as a formula.
    Stream<String> labels =
        quantity.columns().stream()
            .map(name -> name.matches("(?s)[-+=@].*") ? "(" + name + ")" : name);
    pending.append(CSVFormat.DEFAULT.format(labels.toArray())).append('\n');
  }

  static CsvOutput to(PrintWriter out, Quantity quantity) {
    return new CsvOutput(quantity) {
      @Override
      void write(String text) throws IOException {
        out.write(text);
        if (out.checkError()) {
          throw new IOException("the output was closed or is full");
        }
      }

      @Override
      public void close() {}
    };
  }

  static CsvOutput to(OutputFile file, Quantity quantity) {
    return new CsvOutput(quantity) {
      @Override
      void write(String text) throws IOException {
        file.stream().write(text.getBytes(UTF_8));
      }

      @Override
      public void finish() throws IOException {
        super.finish();
        file.commit();
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  abstract void write(String text) throws IOException;

  @Override
  public void points(double[][] coordinates, double[][] values) throws IOException {
    for (int n = 0; n < values[0].length; n++) {
      for (int axis : axes) {
        pending.append(Decimals.format(coordinates[axis][n])).append(',');
      }
      for (double[] column : values) {
        pending.append(Decimals.format(column[n])).append(',');
      }
      pending.setCharAt(pending.length() - 1, '\n');
    }
    write(pending.toString());
    pending.setLength(0);
  }

  @Override
  public void grid(Slice slice, double[][] values) throws IOException {
    for (int first = 0; first < slice.size(); first += GRID_ROWS) {
      int from = first;
      int count = Math.min(GRID_ROWS, slice.size() - first);
      points(
          slice.coordinates(first, count),
          Arrays.stream(values)
              .map(column -> Arrays.copyOfRange(column, from, from + count))
              .toArray(double[][]::new));
    }
  }

  @Override
  public void finish() throws IOException {
    write(pending.toString());
  }
}
