package org.petnn.jobs.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import org.petnn.core.space.Magnitude;

/** Numbers and small tables, for people. */
final class Figures {
  private static final int MINUTE = 60;
  private static final int HOUR = 60 * MINUTE;
  private static final int DAY = 24 * HOUR;

  private Figures() {}

  /** Three digits, as {@code 6.31e-06} or {@code 3.10e+399}. */
  static String of(Magnitude value) {
    return value.isFinite() && !value.isZero()
        ? String.format(Locale.ROOT, "%.2e", new BigDecimal(value.toString()))
        : value.toString();
  }

  static String of(double value) {
    return of(Magnitude.of(value));
  }

  /** In the unit that suits it, as {@code 12 ms}, {@code 3.4 s} or {@code 2.5 h}. */
  static String duration(double seconds) {
    if (seconds < 1) {
      return inUnit(seconds * 1000, "ms");
    } else if (seconds < 2 * MINUTE) {
      return inUnit(seconds, "s");
    } else if (seconds < 2 * HOUR) {
      return inUnit(seconds / MINUTE, "min");
    }
    return seconds < 2 * DAY ? inUnit(seconds / HOUR, "h") : inUnit(seconds / DAY, "days");
  }

  /** A label and its text a line, in two columns. */
  static void table(PrintWriter out, Map<String, String> rows) {
    int width = rows.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    rows.forEach(
        (label, text) ->
            out.println(
                label
                    + " ".repeat(width - label.length())
                    + text.replace("\n", "\n" + " ".repeat(width))));
  }

  private static String inUnit(double amount, String unit) {
    return String.format(Locale.ROOT, amount < 10 ? "%.1f %s" : "%,.0f %s", amount, unit);
  }
}
