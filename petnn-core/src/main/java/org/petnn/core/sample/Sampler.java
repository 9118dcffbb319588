package org.petnn.core.sample;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.petnn.core.expression.Expression;
import org.petnn.core.field.Approximation;
import org.petnn.core.field.Factors;
import org.petnn.core.linalg.Threads;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Magnitude;
import org.petnn.core.sum.network.TensorNetwork;

/** An expression in a solution and its derivatives, at the solution's time. Thread-safe. */
public final class Sampler {
  /** Rounding in a coordinate, relative to the axis's ends, that still counts as inside. */
  private static final double ROUNDING = 1e-12;

  private static final int BATCH_COORDINATES = 1 << 16;
  private static final int BATCH_POINTS = 512;

  private final Expression field;
  private final Approximation solution;
  private final double t;

  public Sampler(Expression field, Approximation solution, double t) {
    this.field = field;
    this.solution = solution;
    this.t = t;
    if (!(solution instanceof TensorNetwork) && isDerivative(field.orders())) {
      throw new InvalidProblemException(
          "--field", "This method's states hold no derivatives.", "Use u alone, or method: petnn.");
    }
  }

  /** Whether a coordinate can be evaluated: any number on a periodic axis, else one in the box. */
  public static boolean covers(Axis axis, double x) {
    double slack = ROUNDING * Math.max(Math.abs(axis.lower()), Math.abs(axis.upper()));
    return axis.periodic()
        ? Double.isFinite(x)
        : x >= axis.lower() - slack && x <= axis.upper() + slack;
  }

  /** The coordinate in the box that stands for one which the axis {@link #covers}. */
  public static double inBox(Axis axis, double x) {
    if (axis.periodic() && (x < axis.lower() || x > axis.upper())) {
      double offset = (x - axis.lower()) % axis.length();
      return offset + (offset < 0 ? axis.upper() : axis.lower());
    }
    return Math.max(axis.lower(), Math.min(axis.upper(), x));
  }

  /** How many points to give {@link #at} at once, so that its work stays in the cache. */
  public int batchSize() {
    return Math.min(BATCH_POINTS, 1 + BATCH_COORDINATES / solution.box().dimension());
  }

  /** The values at points, [axis][point], that the axes {@link #covers cover}. */
  public double[] at(double[][] coordinates) {
    double[][] inside = new double[coordinates.length][];
    for (int i = 0; i < inside.length; i++) {
      Axis axis = solution.box().axis(i);
      inside[i] = Arrays.stream(coordinates[i]).map(x -> inBox(axis, x)).toArray();
    }
    if (solution instanceof TensorNetwork network && isDerivative(field.orders())) {
      int[] highest = field.orders();
      double[][][][] factors = new double[inside.length][][][];
      Arrays.setAll(factors, i -> network.subNetwork(i).evaluate(inside[i], highest[i]).factors());
      return field.at(t, inside, orders -> sumOfProducts(factors, orders, network.exponent()));
    }
    return field.at(t, inside, orders -> solution.at(inside));
  }

  /**
   * The values on a slice. Each sub-network is evaluated on its own axis only, and the expression
   * is then applied point by point, so it need not separate.
   */
  public double[] on(Slice slice) {
    Function<int[], double[]> derivative = derivativesOn(slice);
    Map<List<Integer>, double[]> known = new HashMap<>();
    double[] values = new double[slice.size()];
    for (int first = 0; first < values.length; first += BATCH_POINTS) {
      int from = first;
      int count = Math.min(BATCH_POINTS, values.length - from);
      Function<int[], double[]> inBatch =
          orders -> {
            List<Integer> key = Arrays.stream(orders).boxed().toList();
            double[] all = known.computeIfAbsent(key, k -> derivative.apply(orders));
            return Arrays.copyOfRange(all, from, from + count);
          };
      System.arraycopy(
          field.at(t, slice.coordinates(from, count), inBatch), 0, values, from, count);
    }
    return values;
  }

  private Function<int[], double[]> derivativesOn(Slice slice) {
    if (solution instanceof TensorNetwork network) {
      Factors factors = network.evaluate(slice.grid(), field.orders(), Threads.SERIAL).factors();
      return orders -> slice.values(factors.derivative(orders));
    }
    return orders -> slice.values(solution.on(slice.grid()));
  }

  /** 2^exponent Σ_j Π_i factors[i][orders[i]][j], where partial products may have any size. */
  private static double[] sumOfProducts(double[][][][] factors, int[] orders, int exponent) {
    double[] sums = new double[factors[0][0][0].length];
    for (int j = 0; j < factors[0][0].length; j++) {
      for (int n = 0; n < sums.length; n++) {
        Magnitude product = new Magnitude(1, exponent);
        for (int i = 0; i < factors.length; i++) {
          product = product.times(factors[i][orders[i]][j][n]);
        }
        sums[n] += product.toDouble();
      }
    }
    return sums;
  }

  private static boolean isDerivative(int[] orders) {
    return Arrays.stream(orders).anyMatch(order -> order > 0);
  }
}
