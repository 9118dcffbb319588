package org.petnn.core.sum.solve;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Eigenbasis;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Triangles;
import org.petnn.core.sum.gram.DenseGram;

/** The whole Gram matrix, solved by truncation as in the paper, or with damping. */
abstract sealed class DenseSystem implements GramSystem {
  final DenseGram gram;

  private DenseSystem(DenseGram gram) {
    this.gram = gram;
  }

  @Override
  public double[][] rightHandSide() {
    return gram.rightHandSide();
  }

  @Override
  public void close() {
    gram.close();
  }

  private static Matrix join(double[][] slices) {
    return Matrix.ofColumns(Arrays.stream(slices).flatMapToDouble(Arrays::stream).toArray());
  }

  private static double[][] split(Matrix vector, double[][] like) {
    double[][] slices = new double[like.length][];
    int start = 0;
    for (int axis = 0; axis < like.length; axis++) {
      slices[axis] = vector.block(start, 0, like[axis].length, 1).toArray();
      start += like[axis].length;
    }
    return slices;
  }

  /** Least squares that drops the eigenvalues below the cut-off times the largest. */
  static final class Truncated extends DenseSystem {
    private final Eigenbasis eigen;

    /** The matrix is overwritten. */
    Truncated(DenseGram gram) {
      super(gram);
      try {
        this.eigen = new Eigenbasis(gram.matrix());
      } catch (ArithmeticException e) {
        gram.close();
        throw e;
      }
    }

    @Override
    public void close() {
      eigen.close();
      super.close();
    }

    @Override
    public Inverse invert(double cutoff) {
      double smallest = cutoff * eigen.largest();
      return new Inverse() {
        @Override
        public double[][] times(double[][] b) {
          try (Matrix vector = join(b)) {
            eigen.apply(value -> value > smallest ? 1 / value : 0, vector);
            return split(vector, b);
          }
        }

        @Override
        public double damping() {
          return 0;
        }

        @Override
        public void close() {}
      };
    }
  }

  /** The same damped system as {@link ChainSystem}, by one Cholesky factorisation. */
  static final class Damped extends DenseSystem {
    private final Threads threads;

    Damped(DenseGram gram, Threads threads) {
      super(gram);
      this.threads = threads;
    }

    @Override
    public @Nullable Inverse invert(double cutoff) {
      double largestTrace = 0;
      int start = 0;
      for (double[] slice : gram.rightHandSide()) {
        Matrix block = gram.matrix().block(start, start, slice.length, slice.length);
        largestTrace = Math.max(largestTrace, block.trace());
        start += slice.length;
      }
      Matrix root = gram.matrix().copy();
      root.addToDiagonal(cutoff * largestTrace);
      if (Triangles.cholesky(root, threads)) {
        return new Factored(root, cutoff * largestTrace);
      }
      root.close();
      return null;
    }
  }

  private record Factored(Matrix root, double damping) implements Inverse {
    @Override
    public double[][] times(double[][] b) {
      try (Matrix vector = join(b)) {
        Blas.divideLeft(root, vector);
        Blas.divideLeft(root.transposed(), vector);
        return split(vector, b);
      }
    }

    @Override
    public void close() {
      root.close();
    }
  }
}
