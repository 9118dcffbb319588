package org.petnn.jobs.comparison.collocation;

import java.util.List;
import java.util.stream.IntStream;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.NormalEquations;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.sum.fit.LeastSquares;
import org.petnn.core.sum.fit.LevenbergMarquardt;
import org.petnn.jobs.comparison.network.Ansatz;

/** The sum of the squared residuals of some conditions, as a function of a network's weights. */
final class Collocation implements LeastSquares<Collocation.Attempt> {
  static final double FIRST_DAMPING = 1e-3;

  /** Training ends when so many iterations in a row have together gained less than the share. */
  private static final int PATIENCE = 15;

  private static final double LEAST_GAIN = 0.1;

  private final Ansatz ansatz;
  private final List<Condition> conditions;
  private final Threads threads;
  private final int[] moving;

  /** The first row of each condition, and at the end the number of rows. */
  private final int[] rows;

  /** Weights, their residuals, and the norm of those. */
  @SuppressWarnings("ArrayRecordComponent")
  record Attempt(double[][] parameters, double[] residual, double distance) implements Trial {
    double[] weights() {
      return parameters[0];
    }
  }

  /** With every weight free to move. */
  Collocation(Ansatz ansatz, List<Condition> conditions, Threads threads) {
    this(ansatz, conditions, threads, IntStream.range(0, ansatz.size()).toArray());
  }

  /** With the weights at the given positions free to move. */
  Collocation(Ansatz ansatz, List<Condition> conditions, Threads threads, int[] moving) {
    this.moving = moving;
    this.ansatz = ansatz;
    this.conditions = conditions;
    this.threads = threads;
    this.rows = new int[conditions.size() + 1];
    for (int n = 0; n < conditions.size(); n++) {
      rows[n + 1] = rows[n] + conditions.get(n).points().size();
    }
  }

  /** The flops of a damped Gauss–Newton step, in the smaller of its primal and dual forms. */
  static double flops(double points, double weights) {
    double side = Math.min(points, weights);
    return side * (points * weights + side * side / 3);
  }

  /** The bytes of its Jacobian, Gram matrix and factor. */
  static double bytes(double points, double weights) {
    return Double.BYTES * (points * weights + 2 * Math.pow(Math.min(points, weights), 2));
  }

  /** Levenberg–Marquardt, until the distance is the goal, stalls, or the iterations are spent. */
  LevenbergMarquardt.Result<Attempt> minimise(
      double[] start, double goal, int iterations, double damping) {
    return new LevenbergMarquardt(goal, iterations, PATIENCE, LEAST_GAIN)
        .minimise(this, new double[][] {start}, damping);
  }

  double distance(double[] weights) {
    return trial(new double[][] {weights}).distance();
  }

  @Override
  public Attempt trial(double[][] parameters) {
    double[] residual = new double[rows[conditions.size()]];
    threads.forEach(
        conditions.size(),
        n -> {
          Condition condition = conditions.get(n);
          double[] own = condition.residual(condition.evaluate(ansatz, parameters[0]));
          System.arraycopy(own, 0, residual, rows[n], own.length);
        });
    return new Attempt(parameters, residual, Math.sqrt(Vectors.dot(residual, residual)));
  }

  /** The residuals' derivatives in the moving weights, as a matrix for the caller to close. */
  Matrix jacobian(double[] weights) {
    Matrix jacobian = Matrix.allocate(rows[conditions.size()], moving.length);
    threads.forEach(
        conditions.size(),
        n -> {
          Condition condition = conditions.get(n);
          Ansatz.Jet u = condition.evaluate(ansatz, weights);
          Ansatz.Gradient gradient = u.gradient(condition.seeds(u));
          double[] values = new double[rows[n + 1] - rows[n]];
          Matrix block = jacobian.block(rows[n], 0, values.length, moving.length);
          for (int column = 0; column < moving.length; column++) {
            gradient.column(moving[column], values);
            block.setColumn(column, values);
          }
        });
    return jacobian;
  }

  /** A change of the moving weights as one of all the weights. */
  double[] spread(double[] compact) {
    double[] change = new double[ansatz.size()];
    for (int n = 0; n < moving.length; n++) {
      change[moving[n]] = compact[n];
    }
    return change;
  }

  @Override
  public Linearisation<Attempt> linearise(Attempt at) {
    Matrix jacobian = jacobian(at.weights());
    NormalEquations ridge = new NormalEquations(jacobian);
    return new Linearisation<>() {
      @Override
      public double[][] step(Attempt from, double damping) {
        try (Matrix right = Matrix.ofColumns(Vectors.scaled(-1, from.residual()))) {
          return new double[][] {spread(ridge.solve(right, damping)[0])};
        }
      }

      @Override
      public void close() {
        ridge.close();
        jacobian.close();
      }
    };
  }
}
