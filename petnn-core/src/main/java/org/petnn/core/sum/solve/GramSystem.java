package org.petnn.core.sum.solve;

import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Vectors;

/** An assembled Gram matrix G and its right-hand side. Vectors are [axis][s]. */
interface GramSystem extends AutoCloseable {
  double[][] rightHandSide();

  /**
   * Prepares to solve with the small eigenvalues suppressed.
   *
   * @param cutoff relative to the size of G
   * @return null if rounding makes the system indefinite at this cut-off
   */
  @Nullable Inverse invert(double cutoff);

  @Override
  void close();

  /** A regularised inverse of G. */
  interface Inverse extends AutoCloseable {
    double[][] times(double[][] b);

    /**
     * Iterative refinement. Damping keeps the share σ²/(σ² + λ) of a mode. Each refinement solves
     * again for the residual, which is λ times the last increment, and so raises the lost share
     * λ/(σ² + λ) to the next power.
     */
    default double[][] refined(double[][] b, int refinements) {
      double[][] increment = times(b);
      double[][] solution = increment;
      for (int n = 0; n < refinements && damping() > 0; n++) {
        increment = times(Vectors.scaled(damping(), increment));
        solution = Vectors.sum(solution, 1, increment);
      }
      return solution;
    }

    /** λ if this is (G + λI)⁻¹, and 0 if it is a truncated inverse. */
    double damping();

    @Override
    void close();
  }
}
