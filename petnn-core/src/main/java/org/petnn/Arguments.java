package org.petnn;

/** Checks of the numbers that callers pass. Each returns its value. */
final class Arguments {
  private Arguments() {}

  static double finite(String name, double value) {
    require(Double.isFinite(value), name + " must be finite, and is " + value);
    return value;
  }

  static double positive(String name, double value) {
    require(finite(name, value) > 0, name + " must be above 0, and is " + value);
    return value;
  }

  static double fraction(String name, double value) {
    require(positive(name, value) < 1, name + " must be below 1, and is " + value);
    return value;
  }

  static int within(String name, int value, int most) {
    require(value >= 1 && value <= most, name + " goes from 1 to " + most + ", and is " + value);
    return value;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message + ".");
    }
  }
}
