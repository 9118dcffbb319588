package org.petnn.core.expression.analysis;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Interpolation in the Chebyshev points of the first kind, which avoid the ends. */
final class Chebyshev {

  /** The most points. Their number is a power of two. */
  static final int MOST = 256;

  /** cos(πk / (2·MOST)) over one period. */
  private static final double[] COSINES =
      IntStream.range(0, 4 * MOST).mapToDouble(k -> Math.cos(Math.PI * k / (2 * MOST))).toArray();

  private Chebyshev() {}

  /** The j-th of n points, ascending. */
  static double point(int j, int n, double lower, double upper) {
    return lower + (upper - lower) * (1 - COSINES[(2 * j + 1) * (MOST / n)]) / 2;
  }

  /** The coefficient of T_k(−s), where s runs from −1 to 1. */
  static double coefficient(double[] values, int k) {
    int n = values.length;
    double sum = 0;
    for (int j = 0; j < n; j++) {
      sum += values[j] * COSINES[(k * (2 * j + 1) * (MOST / n)) % COSINES.length];
    }
    return (k == 0 ? 1 : 2) * sum / n;
  }

  /** The lowest degree above which the coefficients are within the tolerance, but at least this. */
  static int degree(double[] values, double tolerance, int least) {
    int degree = values.length - 1;
    while (degree > least && Math.abs(coefficient(values, degree)) <= tolerance) {
      degree--;
    }
    return degree;
  }

  /** The interpolant, by Clenshaw's recurrence. */
  static DoubleUnaryOperator interpolant(double[] values, double lower, double upper) {
    double[] c = new double[values.length];
    Arrays.setAll(c, k -> coefficient(values, k));
    return x -> {
      double s = 1 - 2 * (x - lower) / (upper - lower);
      double next = 0;
      double after = 0;
      for (int k = c.length - 1; k > 0; k--) {
        double current = c[k] + 2 * s * next - after;
        after = next;
        next = current;
      }
      return c[0] + s * next - after;
    };
  }
}
