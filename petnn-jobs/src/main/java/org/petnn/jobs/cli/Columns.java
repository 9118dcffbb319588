package org.petnn.jobs.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** A table for people, each column as wide as its widest cell. */
final class Columns {
  private final List<List<String>> rows = new ArrayList<>();
  private final int[] widths;

  Columns(String... headings) {
    widths = new int[headings.length];
    add(headings);
  }

  void add(String... cells) {
    List<String> row = new ArrayList<>();
    for (int column = 0; column < cells.length; column++) {
      row.add(cells[column].replaceAll("\\p{Cc}", " "));
      widths[column] = Math.max(widths[column], cells[column].length());
    }
    rows.add(row);
  }

  void print(PrintWriter out) {
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        String cell = row.get(column);
        line.append(cell).append(" ".repeat(widths[column] - cell.length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
