package org.petnn.jobs.eval;

import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import org.petnn.core.sample.Slice;
import org.petnn.jobs.config.BadInputException;

/**
 * Where values go: either batches of scattered points or one grid, and then {@link #finish}. A file
 * that is closed without it leaves no trace.
 */
public interface Output extends Closeable {
  /** CSV on the terminal or into a pipe. */
  static Output to(PrintWriter out, Quantity quantity) {
    return CsvOutput.to(out, quantity);
  }

  /** A local file, in the format that its ending names. */
  static Output to(Path file, Quantity quantity) throws IOException {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
      case ".csv" -> CsvOutput.to(new OutputFile(file), quantity);
      case ".npy" -> new NpyOutput(new OutputFile(file));
      case ".vti" -> new VtiOutput(new OutputFile(file), quantity);
      default ->
          throw new BadInputException(
              "The ending of " + file + " names no format.", "Use .csv, .npy or .vti.");
    };
  }

  /** Adds values at points, whose coordinates are [axis][point]. */
  void points(double[][] coordinates, double[] values) throws IOException;

  /** Writes the values at all nodes of a slice. */
  void grid(Slice slice, double[] values) throws IOException;

  void finish() throws IOException;

  /** What is evaluated: the expression as typed, the time, and the dimension of the box. */
  record Quantity(String name, double time, int dimension) {}
}
