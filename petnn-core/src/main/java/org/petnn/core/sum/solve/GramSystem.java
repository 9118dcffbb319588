package org.petnn.core.sum.solve;

import org.jspecify.annotations.Nullable;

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

    /** λ if this is (G + λI)⁻¹, and 0 if it is a truncated inverse. */
    double damping();

    @Override
    void close();
  }
}
