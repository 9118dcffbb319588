package org.petnn.core.field;

import java.util.Arrays;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/**
 * A function u = 2^exponent Σ_j Π_i u_ij(x_i) and its one-axis derivatives, on a grid. The factors
 * are of order one; the exponent carries the size.
 *
 * @param values [axis][derivative order][term j][node]; never written to
 */
@SuppressWarnings("ArrayRecordComponent")
public record Factors(Grid grid, double[][][][] values, int exponent) {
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
