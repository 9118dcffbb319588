package org.petnn.jobs.paper;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table or figure of the paper.
 *
 * @param measure the column of {@code metrics.csv} that the table shows and the claims are about
 * @param charts the columns to draw against time
 * @param times the table's columns; with none, each row stands at the time that it has reached
 * @param maps whether the paper shows each row's solution and error as well
 */
record Exhibit(
    String title,
    String note,
    String measure,
    List<String> charts,
    List<Double> times,
    boolean maps,
    List<Row> rows,
    List<Claim> claims) {

  /** A column of the metrics in words. */
  static String nameOf(String column) {
    return switch (column) {
      case "rel_error" -> "Relative error";
      case "abs_error" -> "Absolute error";
      case "defect" -> "Defect";
      default -> column;
    };
  }

  /**
   * A row of a table, or a curve of a figure.
   *
   * @param sweep the sweep that computes it; empty if none does
   * @param name the case of that sweep; its members differ in their seeds
   * @param published the paper's error at each of the exhibit's times, or none
   * @param seconds the paper's run time
   */
  record Row(
      String label, String sweep, String name, List<Double> published, @Nullable Double seconds) {
    boolean hasRuns() {
      return !sweep.isEmpty();
    }
  }
}
