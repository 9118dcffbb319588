package org.petnn.core.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/**
 * A function u = 2^exponent Σ_j Π_i u_ij(x_i) and its one-axis derivatives, on a grid. The factors
 * are of order one; the exponent carries the size.
 *
 * @param values [axis][derivative order][term j][node]; never written to
 */
public record Factors(Grid grid, double[][][][] values, int exponent) {
  /** Σ coefficients[n] · parts[n], whose rank is the sum of theirs. They share one exponent. */
  public static Factors sum(double[] coefficients, List<Factors> parts) {
    Factors first = parts.get(0);
    double[][][][] values = new double[first.values.length][][][];
    for (int axis = 0; axis < values.length; axis++) {
      values[axis] = new double[first.values[axis].length][][];
      for (int order = 0; order < values[axis].length; order++) {
        List<double[]> terms = new ArrayList<>();
        for (int n = 0; n < parts.size(); n++) {
          double[][] own = parts.get(n).on(axis, order);
          Collections.addAll(terms, axis == 0 ? Vectors.scaled(coefficients[n], own) : own);
        }
        values[axis][order] = terms.toArray(double[][]::new);
      }
    }
    return new Factors(first.grid, values, first.exponent);
  }

  public int rank() {
    return values[0][0].length;
  }

  /** The derivative of the given order of every factor on one axis: [term][node]. */
  public double[][] on(int axis, int order) {
    return values[axis][order];
  }

  /** u itself. */
  public Field field() {
    return derivative(new int[values.length]);
  }

  /** The mixed derivative of u with the given order on each axis. */
  public Field derivative(int[] orders) {
    return Field.of(grid, Train.canonical(of(orders), new Magnitude(1, exponent)));
  }

  /** The factors of that mixed derivative: [axis][term][node]. */
  public double[][][] of(int[] orders) {
    double[][][] factors = new double[values.length][][];
    Arrays.setAll(factors, axis -> values[axis][orders[axis]]);
    return factors;
  }
}
