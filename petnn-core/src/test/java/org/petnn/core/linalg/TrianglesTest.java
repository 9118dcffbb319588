package org.petnn.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sizes that are no multiple of a leaf or a panel, checked by multiplying the factors out. */
class TrianglesTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 33, 230, 401})
  void choleskyFactorsMultiplyBackToTheMatrix(int n) {
    try (Scratch scratch = new Scratch();
        Threads threads = new Threads(2)) {
      Matrix a =
          scratch.keep(Matrix.of(n, n, new Random(n).doubles((long) n * n, -1, 1).toArray()));
      Matrix square = scratch.keep(Matrix.zeros(n, n));
      Triangles.addLower(1, a, a.transposed(), square);
      square.addToDiagonal(1);
      for (boolean parallel : new boolean[] {false, true}) {
        Matrix root = scratch.keep(square.copy());
        assertThat(parallel ? Triangles.cholesky(root, threads) : Triangles.cholesky(root))
            .isTrue();
        double[][] columns = root.toColumns();
        IntStream.range(0, n).forEach(c -> Arrays.fill(columns[c], 0, c, 0));
        Matrix lower = scratch.keep(Matrix.ofColumns(columns));
        Matrix difference = scratch.matrix(n, n);
        Blas.multiply(lower, lower.transposed(), difference);
        Blas.multiplyAdd(-1, a, a.transposed(), 1, difference);
        difference.addToDiagonal(-1);
        assertThat(Vectors.maxAbs(difference.toArray())).isLessThan(1e-13 * n);
      }
    }
  }

  @Test
  void choleskyReportsAnIndefiniteMatrix() {
    try (Matrix a = Matrix.zeros(100, 100)) {
      a.addToDiagonal(1);
      a.set(90, 3, 2);
      assertThat(Triangles.cholesky(a)).isFalse();
    }
  }
}
