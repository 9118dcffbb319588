package org.petnn.jobs.eval;

import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.petnn.core.expression.Pde;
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
      case ".npy" -> new NpyOutput(new OutputFile(file), quantity);
      case ".vti" -> new VtiOutput(new OutputFile(file), quantity);
      default ->
          throw new BadInputException(
              "The ending of " + file + " names no format.", "Use .csv, .npy or .vti.");
    };
  }

  /** Adds values at points, as [column][point], whose coordinates are [axis][point]. */
  void points(double[][] coordinates, double[][] values) throws IOException;

  /** Writes the values at all nodes of a slice. */
  void grid(Slice slice, double[][] values) throws IOException;

  void finish() throws IOException;

  /** An expression as typed. A complex one has two columns. */
  record Named(String name, boolean complex) {}

  /** What is evaluated: the fields, the time, and the axes that they depend on. */
  record Quantity(List<Named> fields, double time, List<Integer> axes) {
    List<String> columns() {
      return fields.stream()
          .flatMap(field -> Pde.columns(field.name().strip(), field.complex()).stream())
          .toList();
    }
  }
}
