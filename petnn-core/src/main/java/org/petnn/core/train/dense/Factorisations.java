package org.petnn.core.train.dense;

import java.util.List;
import java.util.SplittableRandom;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.openblas.global.openblas;
import org.petnn.core.train.dense.Workspace.Block;

/** LAPACK's factorisations. A matrix that is not finite gives an {@link ArithmeticException}. */
public final class Factorisations {
  private static final int ORDER = openblas.LAPACK_COL_MAJOR;

  private static final int SKETCH = 12;

  private Factorisations() {}

  /** A = Q R, where Q has min(rows, columns) orthonormal columns. */
  public record Qr(Dense q, Dense r) {}

  /** Orthonormal columns that span a matrix, but for a part of the given Frobenius norm. */
  public record Range(Dense basis, double discarded) {}

  /** Orthonormal vectors, and the singular values or eigenvalues that go with them. */
  public record Spectrum(Dense vectors, double[] values) {}

  /** The LU factors of a square matrix. */
  public record Lu(Dense factors, int[] pivots) {
    /** A⁻¹ B. */
    public Dense solve(Dense b) {
      int n = factors.rows();
      Dense a = factors.promoted(b.complex());
      double[] x = b.promoted(a.complex()).data().clone();
      check(
          "getrs",
          a.complex()
              ? openblas.LAPACKE_zgetrs_work(
                  ORDER, (byte) 'N', n, b.columns(), a.data(), n, pivots, x, n)
              : openblas.LAPACKE_dgetrs_work(
                  ORDER, (byte) 'N', n, b.columns(), a.data(), n, pivots, x, n));
      return new Dense(n, b.columns(), a.complex(), x);
    }
  }

  public static Qr qr(Dense a) {
    int m = a.rows();
    int n = a.columns();
    int k = Math.min(m, n);
    try (Workspace space = new Workspace()) {
      Block block = space.put(a);
      DoublePointer p = block.pointer();
      DoublePointer tau = space.take(k, a.complex()).pointer();
      check(
          "geqrf",
          a.complex()
              ? openblas.LAPACKE_zgeqrf(ORDER, m, n, p, m, tau)
              : openblas.LAPACKE_dgeqrf(ORDER, m, n, p, m, tau));
      Dense r = Dense.zeros(k, n, a.complex());
      for (int j = 0; j < n; j++) {
        block
            .buffer()
            .get(
                block.at(j * m).offset(),
                r.data(),
                r.width() * j * k,
                r.width() * Math.min(k, j + 1));
      }
      check(
          "orgqr",
          a.complex()
              ? openblas.LAPACKE_zungqr(ORDER, m, k, k, p, m, tau)
              : openblas.LAPACKE_dorgqr(ORDER, m, k, k, p, m, tau));
      return new Qr(Workspace.get(block, m, k), r);
    }
  }

  /** The left singular vectors, with the singular values descending. */
  public static Spectrum svd(Dense a) {
    int m = a.rows();
    int n = a.columns();
    int k = Math.min(m, n);
    try (Workspace space = new Workspace()) {
      DoublePointer p = space.put(a).pointer();
      Block s = space.take(k, false);
      Block u = space.take(m * k, a.complex());
      DoublePointer spare = space.take(k, true).pointer();
      byte thin = 'S';
      byte none = 'N';
      check(
          "gesvd",
          a.complex()
              ? openblas.LAPACKE_zgesvd(
                  ORDER, thin, none, m, n, p, m, s.pointer(), u.pointer(), m, spare, 1, spare)
              : openblas.LAPACKE_dgesvd(
                  ORDER, thin, none, m, n, p, m, s.pointer(), u.pointer(), m, spare, 1, spare));
      return new Spectrum(Workspace.get(u, m, k), Workspace.get(s, k, 1).data());
    }
  }

  /** The fewest leading singular vectors, at least one, that leave out at most the tolerance. */
  public static Range range(Dense a, double tolerance, int most) {
    int limit = Math.min(a.rows(), a.columns()) / 2;
    if (limit < 2 * SKETCH || tolerance < 1e-13 * a.norm()) {
      return truncated(a, tolerance, most, 0);
    }
    // Blocks of random combinations exhaust a matrix of low rank sooner than its own SVD does
    // (Martinsson and Voronin, 2016).
    SplittableRandom random = new SplittableRandom(0);
    Dense rest = a;
    Dense q = Dense.zeros(a.rows(), 0, a.complex());
    while (q.columns() < limit) {
      Dense block = qr(rest.times(Dense.random(a.columns(), SKETCH, false, random))).q();
      block = q.columns() == 0 ? block : qr(block.plus(-1, q.times(q.adjointTimes(block)))).q();
      rest = rest.plus(-1, block.times(block.adjointTimes(rest)));
      q = Dense.beside(a.rows(), List.of(q, block));
      if (rest.norm() <= tolerance / 2) {
        Range small = truncated(q.adjointTimes(a), tolerance, most, rest.norm());
        return q.adjointTimes(q).plus(-1, Dense.identity(q.columns())).norm() < 1e-13
            ? new Range(q.times(small.basis), small.discarded)
            : truncated(a, tolerance, most, 0);
      }
    }
    return truncated(a, tolerance, most, 0);
  }

  private static Range truncated(Dense a, double tolerance, int most, double lost) {
    Spectrum svd = svd(a);
    int rank = svd.values.length;
    double discarded = lost;
    while (rank > 1 && (rank > most || Math.hypot(discarded, svd.values[rank - 1]) <= tolerance)) {
      discarded = Math.hypot(discarded, svd.values[--rank]);
    }
    return new Range(svd.vectors.columnRange(0, rank), discarded);
  }

  /** Of a Hermitian matrix, with the eigenvalues ascending. */
  public static Spectrum eigen(Dense a) {
    int n = a.rows();
    try (Workspace space = new Workspace()) {
      Block block = space.put(a);
      Block values = space.take(n, false);
      check(
          "syevd",
          a.complex()
              ? openblas.LAPACKE_zheevd(
                  ORDER, (byte) 'V', (byte) 'L', n, block.pointer(), n, values.pointer())
              : openblas.LAPACKE_dsyevd(
                  ORDER, (byte) 'V', (byte) 'L', n, block.pointer(), n, values.pointer()));
      return new Spectrum(Workspace.get(block, n, n), Workspace.get(values, n, 1).data());
    }
  }

  /** The eigenvectors of any diagonalisable matrix. */
  public static Dense eigenvectors(Dense a) {
    int n = a.rows();
    try (Workspace space = new Workspace()) {
      Block vectors = space.take(n * n, true);
      DoublePointer values = space.take(n, true).pointer();
      check(
          "geev",
          openblas.LAPACKE_zgeev(
              ORDER,
              (byte) 'N',
              (byte) 'V',
              n,
              space.put(a.promoted(true)).pointer(),
              n,
              values,
              values,
              1,
              vectors.pointer(),
              n));
      return Workspace.get(vectors, n, n);
    }
  }

  public static Lu lu(Dense a) {
    int n = a.rows();
    try (Workspace space = new Workspace()) {
      Block block = space.put(a);
      IntPointer found = new IntPointer(space.take(n, false).pointer());
      check(
          "getrf",
          a.complex()
              ? openblas.LAPACKE_zgetrf(ORDER, n, n, block.pointer(), n, found)
              : openblas.LAPACKE_dgetrf(ORDER, n, n, block.pointer(), n, found));
      int[] pivots = new int[n];
      found.get(pivots);
      return new Lu(Workspace.get(block, n, n), pivots);
    }
  }

  public static Dense inverse(Dense a) {
    return lu(a).solve(Dense.identity(a.rows()));
  }

  /** The Moore–Penrose inverse, without the directions that rounding decides. */
  public static Dense pseudoInverse(Dense a) {
    if (a.norm() == 0) {
      return a.adjoint();
    }
    Dense u = range(a, 1e-12 * a.norm(), Integer.MAX_VALUE).basis;
    // A = U (Q R)ᴴ, so its inverse is Q R⁻ᴴ Uᴴ.
    Qr right = qr(a.adjointTimes(u));
    return right.q.times(lu(right.r.adjoint()).solve(u.adjoint()));
  }

  private static void check(String routine, int status) {
    if (status != 0) {
      throw new ArithmeticException("LAPACK's " + routine + " failed with status " + status);
    }
  }
}
