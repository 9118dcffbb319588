package org.petnn.core.linalg;

/** min ‖A x − b‖² + ridge² ‖x‖² by QR, since the normal equations would lose half the digits. */
public final class RidgeRegression {
  private RidgeRegression() {}

  /**
   * Solves for several right-hand sides.
   *
   * @param columns of A
   * @return [right-hand side][column]
   */
  public static double[][] solve(double[][] columns, double[][] values, double ridge) {
    int rows = columns[0].length;
    int count = columns.length;
    try (Matrix stacked = Matrix.zeros(rows + count, count);
        Matrix plain = Matrix.ofColumns(columns);
        Matrix right = Matrix.ofColumns(values);
        Matrix solution = Matrix.allocate(count, values.length)) {
      stacked.block(0, 0, rows, count).assign(plain);
      stacked.block(rows, 0, count, count).addToDiagonal(ridge);
      try (Matrix upper = Matrix.ofColumns(Lapack.qr(stacked));
          Matrix lower = upper.transposed().copy()) {
        Blas.multiply(stacked.block(0, 0, rows, count).transposed(), right, solution);
        Blas.divideLeft(lower.transposed(), solution);
      }
      return solution.toColumns();
    }
  }

  /** The root sum of squares of A x − b over all the right-hand sides. */
  public static double error(double[][] columns, double[][] values, double[][] solutions) {
    double[][] residuals = Vectors.scaled(-1, values);
    for (int n = 0; n < values.length; n++) {
      Vectors.addCombination(solutions[n], 0, columns, residuals[n]);
    }
    return Math.sqrt(Vectors.dot(residuals, residuals));
  }
}
