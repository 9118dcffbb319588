package org.petnn.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Lapack;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.network.Architecture;
import org.petnn.core.network.Layer;
import org.petnn.core.network.SubNetwork;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Rule;

/**
 * A sub-network whose last layer is fitted to given functions by ridge regression.
 *
 * @param error the root sum of squares over the functions
 * @param size of the last layer's weights
 */
record Regression(SubNetwork network, double error, double size) {
  /** Weights beyond error / RIDGE are not worth having: the time stepper could not move them. */
  private static final double RIDGE = 2e-8;

  /** The first layout of {@link HiddenLayers} that meets the goal, or else the best. */
  static Regression best(
      Axis axis, Architecture architecture, Rule rule, double[][] targets, double goal, double shift) {
    List<Regression> trials = new ArrayList<>();
    for (HiddenLayers layout : HiddenLayers.candidates(axis, architecture)) {
      Regression trial = of(layout.build(axis, architecture, shift), rule, targets, RIDGE);
      if (trial.error <= goal) {
        return trial;
      }
      trials.add(trial);
    }
    return Collections.min(trials, Comparator.comparingDouble(t -> Math.hypot(t.error, RIDGE * t.size)));
  }

  /**
   * Fits a network with the given hidden layers and one output for each target.
   *
   * @param ridge the singular value of the features below which they are not used
   */
  static Regression of(SubNetwork hidden, Rule rule, double[][] targets, double ridge) {
    double[] roots = rule.rootWeights();
    double[][] features = Vectors.times(hidden.evaluate(rule.nodes(), 0).features(), roots);
    double[][] values = Vectors.times(targets, roots);
    double[][] rows = solve(features, values, ridge);

    Architecture given = hidden.architecture();
    Architecture fitted = new Architecture(given.hidden(), targets.length, given.activation());
    Layer last = fitted.layers(hidden.axis()).get(given.hidden().size());
    double[] weights = Arrays.copyOf(hidden.weights(), last.end());
    for (int j = 0; j < rows.length; j++) {
      System.arraycopy(rows[j], 0, weights, last.row(j), rows[j].length);
      Vectors.addCombination(Vectors.scaled(-1, rows[j]), 0, features, values[j]);
    }
    return new Regression(
        new SubNetwork(hidden.axis(), fitted, weights),
        Math.sqrt(Vectors.dot(values, values)),
        Math.sqrt(Vectors.dot(rows, rows)));
  }

  /** By QR of the features above ridge · I: normal equations would lose half the digits. */
  private static double[][] solve(double[][] features, double[][] values, double ridge) {
    int points = features[0].length;
    int count = features.length;
    try (Matrix stacked = Matrix.zeros(points + count, count);
        Matrix plain = Matrix.ofColumns(features);
        Matrix right = Matrix.ofColumns(values);
        Matrix solution = Matrix.allocate(count, values.length)) {
      stacked.block(0, 0, points, count).assign(plain);
      stacked.block(points, 0, count, count).addToDiagonal(ridge);
      try (Matrix upper = Matrix.ofColumns(Lapack.qr(stacked));
          Matrix lower = upper.transposed().copy()) {
        Blas.multiply(stacked.block(0, 0, points, count).transposed(), right, solution);
        Blas.divideLeft(lower.transposed(), solution);
      }
      return solution.toColumns();
    }
  }
}
