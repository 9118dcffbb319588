package org.petnn.jobs.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.petnn.core.space.Magnitude;

/** Numbers and names as a report shows them. */
public final class Wording {
  private static final int MINUTE = 60;
  private static final int HOUR = 60 * MINUTE;

  private Wording() {}

  /** Two digits, as {@code 6.3e-6} or {@code 3.1e+399}. */
  static String error(Magnitude value) {
    return value.isFinite() && !value.isZero()
        ? String.format(Locale.ROOT, "%.1e", new BigDecimal(value.toString()))
            .replaceFirst("(?<=e[-+])0", "")
        : value.toString();
  }

  public static String error(double value) {
    return error(Magnitude.of(value));
  }

  /** Up to so many digits, without trailing zeros. */
  public static String number(double value, int digits) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 9
        ? rounded.toString().replace('E', 'e')
        : rounded.toPlainString();
  }

  public static String time(double t) {
    return "t = " + number(t, 6);
  }

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  public static String duration(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 2 * MINUTE) {
      return number(seconds, seconds < 10 ? 2 : 3) + " s";
    }
    return whole < HOUR
        ? whole / MINUTE + " min " + whole % MINUTE + " s"
        : whole / HOUR + " h " + (whole % HOUR) / MINUTE + " min";
  }

  static String coordinate(int axis) {
    return "x" + (axis + 1);
  }

  /** Cuts a text that lists something for each of thousands of axes. */
  static String shortened(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length) + " …";
  }
}
