package org.petnn.core.linalg;

import java.util.function.DoubleUnaryOperator;
import org.bytedeco.openblas.global.openblas;

/**
 * The eigenvectors of a large symmetric matrix as the product Q Z, where Q makes it tridiagonal.
 * Multiplying the two out, as {@code dsyevd} does, would cost more than all the rest, and a few
 * right-hand sides do not need it.
 */
public final class Eigenbasis implements AutoCloseable {
  private final Matrix reflectors;
  private final Matrix scales;
  private final Matrix rotation;
  private final double[] values;

  /** The lower triangle of the matrix is overwritten, and must be kept while this is in use. */
  public Eigenbasis(Matrix symmetric) {
    int n = symmetric.plain().rows();
    reflectors = symmetric;
    scales = Matrix.allocate(n, 1);
    rotation = Matrix.allocate(n, n);
    try (Matrix diagonal = Matrix.allocate(n, 1);
        Matrix beside = Matrix.allocate(n, 1)) {
      Lapack.check(
          "dsytrd",
          openblas.LAPACKE_dsytrd(
              Lapack.COLUMN_MAJOR,
              Lapack.LOWER,
              n,
              symmetric.pointer(),
              symmetric.stride(),
              diagonal.pointer(),
              beside.pointer(),
              scales.pointer()));
      Lapack.check(
          "dstedc",
          openblas.LAPACKE_dstedc(
              Lapack.COLUMN_MAJOR,
              (byte) 'I',
              n,
              diagonal.pointer(),
              beside.pointer(),
              rotation.pointer(),
              rotation.stride()));
      values = diagonal.toArray();
    } catch (ArithmeticException e) {
      close();
      throw e;
    }
  }

  public double largest() {
    return values[values.length - 1];
  }

  /** Replaces a column v with f(A) v. */
  public void apply(DoubleUnaryOperator function, Matrix vector) {
    try (Matrix modes = Matrix.allocate(values.length, 1)) {
      reflect('T', vector);
      Blas.multiply(rotation.transposed(), vector, modes);
      for (int n = 0; n < values.length; n++) {
        modes.set(n, 0, modes.get(n, 0) * function.applyAsDouble(values[n]));
      }
      Blas.multiply(rotation, modes, vector);
      reflect('N', vector);
    }
  }

  @Override
  public void close() {
    scales.close();
    rotation.close();
  }

  /** With the least workspace, for which LAPACK does not block: right for a single vector. */
  private void reflect(char transpose, Matrix vector) {
    try (Matrix work = Matrix.allocate(1, 1)) {
      Lapack.check(
          "dormtr",
          openblas.LAPACKE_dormtr_work(
              Lapack.COLUMN_MAJOR,
              (byte) 'L',
              Lapack.LOWER,
              (byte) transpose,
              values.length,
              1,
              reflectors.pointer(),
              reflectors.stride(),
              scales.pointer(),
              vector.pointer(),
              vector.stride(),
              work.pointer(),
              1));
    }
  }
}
