package org.petnn.core.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.petnn.core.field.Field;
import org.petnn.core.field.Train;
import org.petnn.core.field.Train.Edge;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Lapack;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Scratch;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Grid;

/**
 * The singular values of a field read as a matrix: each axis against all others, and the first k
 * axes against the rest. A sum of r products has matrix rank at most r in every one of these, so by
 * Eckart–Young no such sum comes closer than the singular values after the r-th allow.
 *
 * <p>A train is made orthonormal from the right. A sweep from the left then meets each unfolding as
 * a small matrix between two orthonormal bases, and the full tensor is never formed.
 */
public final class Unfoldings {
  /** [unfolding][singular value, descending]. */
  private final List<double[]> spectra = new ArrayList<>();

  /** Those of the first k axes against the rest. */
  private final List<double[]> bonds = new ArrayList<>();

  private Unfoldings() {}

  public static Unfoldings of(Field field) {
    Unfoldings unfoldings = new Unfoldings();
    if (!field.separated()) {
      unfoldings.addDense(field);
    } else if (!field.trains().isEmpty()) {
      unfoldings.addTrains(field.trains(), field.grid());
    }
    return unfoldings;
  }

  /** No sum of so many products has a smaller relative L² error. */
  public double errorFloor(int rank) {
    double floor = 0;
    for (double[] spectrum : spectra) {
      double tail = Arrays.stream(spectrum).skip(rank).map(value -> value * value).sum();
      floor = tail == 0 ? floor : Math.max(floor, tail / Vectors.dot(spectrum, spectrum));
    }
    return Math.sqrt(floor);
  }

  /** No lower rank reaches this relative error. */
  public int lowerBound(double tolerance) {
    int rank = 1;
    while (errorFloor(rank) > tolerance) {
      rank++;
    }
    return rank;
  }

  /**
   * A train with no larger bond reaches this relative error: the squared tails of its bonds add up.
   */
  public int trainRank(double tolerance) {
    int rank = 1;
    while (squaredTails(rank) > tolerance * tolerance) {
      rank++;
    }
    return rank;
  }

  private double squaredTails(int rank) {
    return bonds.stream()
        .mapToDouble(
            s -> Arrays.stream(s).skip(rank).map(value -> value * value).sum() / Vectors.dot(s, s))
        .sum();
  }

  private void addDense(Field field) {
    Grid grid = field.grid();
    double[] values = field.values();
    values = Vectors.scaled(1 / Math.max(Double.MIN_NORMAL, Vectors.maxAbs(values)), values);
    // Each turn weights the fastest axis and makes it the slowest.
    for (int pass = 0; pass < 2; pass++) {
      for (int axis = grid.dimension() - 1; axis >= 0; axis--) {
        double[] roots = grid.rule(axis).rootWeights();
        if (pass == 0) {
          for (int n = 0; n < values.length; n++) {
            values[n] *= roots[n % roots.length];
          }
        } else {
          decompose(roots.length, values);
          if (axis == 0 || axis == grid.dimension() - 1) {
            bonds.add(spectra.get(spectra.size() - 1));
          }
        }
        values = transposed(1, roots.length, values);
      }
    }
  }

  private void addTrains(List<Train> trains, Grid grid) {
    // [axis][left state][right state, node]
    double[][][] cores = new double[grid.dimension()][][];
    // [state of all trains][orthonormal state]
    double[][] carry = new double[trains.size()][];
    Arrays.fill(carry, new double[] {1});
    for (int axis = cores.length - 1; axis >= 0; axis--) {
      try (Matrix core = Matrix.ofColumns(weightedCore(trains, grid, axis, carry))) {
        carry = Lapack.qr(core);
        cores[axis] = core.columnRange(0, carry[0].length).toColumns();
      }
    }
    int unit = trains.stream().mapToInt(train -> train.scale().exponent()).max().orElseThrow();
    double[] centre = new double[carry[0].length];
    for (int n = 0; n < carry.length; n++) {
      Vectors.add(trains.get(n).scale().inUnitsOf(unit), carry[n], centre);
    }
    for (int axis = 0; axis < cores.length; axis++) {
      centre = advance(cores[axis], grid.rule(axis).size(), centre);
    }
  }

  /** The trains' edges on one axis, times what is carried from the right. */
  private static double[][] weightedCore(
      List<Train> trains, Grid grid, int axis, double[][] carry) {
    double[] roots = grid.rule(axis).rootWeights();
    int states = trains.stream().mapToInt(train -> train.states(axis)).sum();
    double[][] core = new double[states][carry[0].length * roots.length];
    int from = 0;
    int to = 0;
    for (Train train : trains) {
      for (Edge edge : train.cores().get(axis)) {
        double[] function = Vectors.times(edge.function(), roots);
        double[] right = carry[to + edge.to()];
        double[] column = core[from + edge.from()];
        for (int n = 0; n < column.length; n++) {
          column[n] += edge.weight() * right[n / roots.length] * function[n % roots.length];
        }
      }
      from += train.states(axis);
      to += train.states(axis + 1);
    }
    return core;
  }

  /**
   * Records the two unfoldings at one axis.
   *
   * @param centre [left basis][left state of the core]
   * @return the same for the next axis
   */
  private double[] advance(double[][] core, int points, double[] centre) {
    int left = centre.length / core.length;
    int right = core[0].length / points;
    double[] block;
    try (Scratch scratch = new Scratch()) {
      Matrix product = scratch.matrix(core[0].length, left);
      Matrix factor = scratch.keep(Matrix.of(core.length, left, centre));
      Blas.multiply(scratch.keep(Matrix.ofColumns(core)), factor, product);
      block = product.toArray();
    }
    decompose(points, block);
    double[] cut = decompose(points * left, transposed(points, right, block));
    bonds.add(spectra.get(spectra.size() - 1));
    return transposed(1, cut.length / right, cut);
  }

  /** Records the singular values of a column-major matrix U Σ Vᵀ, and returns Σ Vᵀ. */
  private double[] decompose(int rows, double[] values) {
    int columns = values.length / rows;
    int k = Math.min(rows, columns);
    try (Scratch scratch = new Scratch()) {
      Matrix vt = scratch.matrix(k, columns);
      Matrix matrix = scratch.keep(Matrix.of(rows, columns, values));
      double[] spectrum = Lapack.svd(matrix, scratch.matrix(rows, k), vt);
      spectra.add(spectrum);
      double[] scaled = vt.toArray();
      Arrays.setAll(scaled, n -> scaled[n] * spectrum[n % k]);
      return scaled;
    }
  }

  /** Turns [slow][middle][entry] into [middle][slow][entry]. */
  private static double[] transposed(int entry, int middle, double[] values) {
    int slow = values.length / entry / middle;
    double[] result = new double[values.length];
    for (int s = 0; s < slow; s++) {
      for (int m = 0; m < middle; m++) {
        System.arraycopy(values, (s * middle + m) * entry, result, (m * slow + s) * entry, entry);
      }
    }
    return result;
  }
}
