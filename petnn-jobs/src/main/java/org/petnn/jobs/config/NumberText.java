package org.petnn.jobs.config;

import java.util.regex.Pattern;

/** Numbers in YAML. */
final class NumberText {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  private NumberText() {}

  /** Whether a text is a decimal number, and so needs no evaluation. */
  static boolean isPlain(String text) {
    return PLAIN.matcher(text).matches();
  }

  /** Every bit of a number, with the point and the exponent's sign that YAML 1.1 readers need. */
  static String of(double value) {
    return Double.toString(value).replace("E-", "e-").replace("E", "e+");
  }
}
