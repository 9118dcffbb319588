package org.petnn.core.sum.network;

import java.util.Arrays;
import org.petnn.core.field.Approximation;
import org.petnn.core.field.Field;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/** u(x) = 2^exponent Σ_j Π_i u_ij(x_i), with a sub-network for each axis. Immutable. */
public final class TensorNetwork implements Approximation {
  private static final long serialVersionUID = 1L;

  private final Box box;
  private final Architecture architecture;
  private final double[][] weights;
  private final int exponent;

  /** The weights are [axis][position as {@link Layer} says], and are kept, not copied. */
  public TensorNetwork(Box box, Architecture architecture, double[][] weights, int exponent) {
    this.box = box;
    this.architecture = architecture;
    this.weights = weights;
    this.exponent = exponent;
  }

  @Override
  public Box box() {
    return box;
  }

  public Architecture architecture() {
    return architecture;
  }

  /** The weights themselves, not a copy. */
  public double[][] weights() {
    return weights;
  }

  public int exponent() {
    return exponent;
  }

  public SubNetwork subNetwork(int axis) {
    return new SubNetwork(box.axis(axis), architecture, weights[axis]);
  }

  /** The network with weights θ + step · velocity. */
  public TensorNetwork moved(double step, double[][] velocity) {
    return new TensorNetwork(box, architecture, Vectors.sum(weights, step, velocity), exponent);
  }

  /** Every sub-network on its rule, with x-derivatives up to orders[axis]. */
  public Evaluation evaluate(Grid grid, int[] orders, Threads threads) {
    return new Evaluation(
        this,
        grid,
        threads.map(weights.length, i -> subNetwork(i).evaluate(grid.rule(i).nodes(), orders[i])));
  }

  @Override
  public Field on(Grid grid) {
    return evaluate(grid, new int[weights.length], Threads.SERIAL).factors().field();
  }

  @Override
  public double[] at(double[][] coordinates) {
    int points = coordinates[0].length;
    // [term][point]: a running product and the power of two that was taken out of it.
    double[][] products = new double[architecture.rank()][];
    int[][] shifts = new int[products.length][points];
    Arrays.setAll(products, j -> Vectors.filled(points, 1));
    for (int axis = 0; axis < weights.length; axis++) {
      double[][] factors = subNetwork(axis).evaluate(coordinates[axis], 0).factors()[0];
      for (int j = 0; j < products.length; j++) {
        for (int n = 0; n < points; n++) {
          Magnitude product = new Magnitude(products[j][n] * factors[j][n], shifts[j][n]);
          products[j][n] = product.mantissa();
          shifts[j][n] = product.exponent();
        }
      }
    }
    double[] values = new double[points];
    for (int j = 0; j < products.length; j++) {
      for (int n = 0; n < points; n++) {
        values[n] += Math.scalb(products[j][n], shifts[j][n] + exponent);
      }
    }
    return values;
  }
}
