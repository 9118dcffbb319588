package org.petnn.core.linalg;

import java.util.Arrays;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.openblas.global.openblas;
import org.jspecify.annotations.Nullable;

/** Factorisations on OpenBLAS's LAPACK. */
public final class Lapack {
  static final int COLUMN_MAJOR = openblas.LAPACK_COL_MAJOR;
  static final byte LOWER = 'L';

  static {
    Blas.useOneThread();
  }

  private Lapack() {}

  /**
   * Replaces the lower triangle of A with L, where A = L Lᵀ.
   *
   * @return false if A is not positive definite
   */
  public static boolean cholesky(Matrix a) {
    int n = a.plain().rows();
    return openblas.LAPACKE_dpotrf_work(COLUMN_MAJOR, LOWER, n, a.pointer(), a.stride()) == 0
        && Double.isFinite(a.trace());
  }

  /**
   * The thin factorisation A = Q R. The first min(rows, columns) columns of A become Q.
   *
   * @return R as [column][row]
   */
  public static double[][] qr(Matrix a) {
    int k = Math.min(a.plain().rows(), a.columns());
    int space = 64 * a.columns();
    try (Matrix tau = Matrix.allocate(k, 1);
        Matrix work = Matrix.allocate(space, 1)) {
      check(
          "dgeqrf",
          openblas.LAPACKE_dgeqrf_work(
              COLUMN_MAJOR,
              a.rows(),
              a.columns(),
              a.pointer(),
              a.stride(),
              tau.pointer(),
              work.pointer(),
              space));
      double[][] r = a.block(0, 0, k, a.columns()).toColumns();
      for (int column = 0; column + 1 < k; column++) {
        Arrays.fill(r[column], column + 1, k, 0);
      }
      check(
          "dorgqr",
          openblas.LAPACKE_dorgqr_work(
              COLUMN_MAJOR,
              a.rows(),
              k,
              k,
              a.pointer(),
              a.stride(),
              tau.pointer(),
              work.pointer(),
              space));
      return r;
    }
  }

  /**
   * Replaces a symmetric matrix, given by its lower triangle, with its eigenvectors.
   *
   * @return the eigenvalues, ascending
   */
  public static double[] eigen(Matrix a) {
    try (Matrix values = Matrix.allocate(a.plain().rows(), 1)) {
      check(
          "dsyevd",
          openblas.LAPACKE_dsyevd(
              COLUMN_MAJOR,
              (byte) 'V',
              LOWER,
              a.rows(),
              a.pointer(),
              a.stride(),
              values.pointer()));
      return values.toArray();
    }
  }

  /**
   * The thin factorisation A = U Σ Vᵀ, with k = min(rows, columns). A is destroyed.
   *
   * @param u receives U, rows × k
   * @param vt receives Vᵀ, k × columns
   * @return the singular values, descending
   */
  public static double[] svd(Matrix a, Matrix u, Matrix vt) {
    int k = Math.min(a.plain().rows(), a.columns());
    try (Matrix values = Matrix.allocate(k, 1);
        Matrix spare = Matrix.allocate(k, 1)) {
      check(
          "dgesvd",
          openblas.LAPACKE_dgesvd(
              COLUMN_MAJOR,
              (byte) 'S',
              (byte) 'S',
              a.rows(),
              a.columns(),
              a.pointer(),
              a.stride(),
              values.pointer(),
              u.pointer(),
              u.stride(),
              vt.pointer(),
              vt.stride(),
              spare.pointer()));
      return values.toArray();
    }
  }

  /**
   * Replaces a square matrix with its LU factors.
   *
   * @return the pivots, or null if the matrix is singular
   */
  public static int @Nullable [] lu(Matrix a) {
    int[] pivots = new int[a.plain().rows()];
    try (Matrix space = Matrix.allocate(pivots.length, 1)) {
      IntPointer found = new IntPointer(space.pointer());
      int status =
          openblas.LAPACKE_dgetrf_work(
              COLUMN_MAJOR, a.rows(), a.rows(), a.pointer(), a.stride(), found);
      found.get(pivots);
      return status == 0 && Double.isFinite(a.trace()) ? pivots : null;
    }
  }

  /** B ← A⁻¹ B from the result of {@link #lu}. */
  public static void solveLu(Matrix factors, int[] pivots, Matrix b) {
    try (Matrix space = Matrix.allocate(pivots.length, 1)) {
      check(
          "dgetrs",
          openblas.LAPACKE_dgetrs_work(
              COLUMN_MAJOR,
              (byte) 'N',
              factors.rows(),
              b.plain().columns(),
              factors.pointer(),
              factors.stride(),
              new IntPointer(space.pointer()).put(pivots),
              b.pointer(),
              b.stride()));
    }
  }

  static void check(String routine, int status) {
    if (status != 0) {
      throw new ArithmeticException("LAPACK's " + routine + " failed with status " + status);
    }
  }
}
