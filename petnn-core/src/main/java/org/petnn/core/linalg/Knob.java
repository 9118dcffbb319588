package org.petnn.core.linalg;

public final class Knob {
  public static double of(String name, double value) {
    return Double.parseDouble(System.getProperty(name, "" + value));
  }
  public static void log(String format, Object... a) {
    if (Boolean.getBoolean("v")) System.err.println(String.format(format, a));
  }
}
