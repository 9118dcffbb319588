package org.petnn.core.sum.solve;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Lapack;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Threads;
import org.petnn.core.sum.gram.Chain;

/**
 * Solves (G + λI) γ = b by block Cholesky along the axes, without forming an off-diagonal block.
 *
 * <p>The two halves of the chain are eliminated at the same time, each from its outer end. They
 * meet in one interface, where with their carried matrices S and carried vectors f
 *
 * <pre>α = f_left − S_left β,   β = f_right − S_right α</pre>
 *
 * <p>are what each half's solution looks like from the other.
 */
record ChainSystem(Chain chain, Threads threads) implements GramSystem {
  @Override
  public double[][] rightHandSide() {
    return chain.rightHandSide();
  }

  @Override
  public @Nullable Inverse invert(double cutoff) {
    double damping =
        cutoff * chain.links().stream().mapToDouble(l -> l.diagonal().trace()).max().orElseThrow();
    int d = chain.links().size();
    List<Elimination> halves =
        List.of(
            new Elimination(chain, IntStream.range(0, d / 2).toArray(), true),
            new Elimination(
                chain, IntStream.range(0, d - d / 2).map(n -> d - 1 - n).toArray(), false));
    if (!threads.map(2, half -> halves.get(half).factor(damping)).contains(false)) {
      Matrix left = halves.get(0).carried();
      Matrix right = halves.get(1).carried();
      int size = left.rows();
      Matrix meeting = Matrix.allocate(size, size);
      threads.forEach(
          2,
          half -> {
            int first = half * (size / 2);
            int count = half == 0 ? size / 2 : size - first;
            Blas.multiplyAdd(
                -1, left, right.columnRange(first, count), 0, meeting.columnRange(first, count));
          });
      meeting.addToDiagonal(1);
      int[] pivots = Lapack.lu(meeting);
      if (pivots != null) {
        return new Factored(halves, meeting, pivots, damping, threads);
      }
      meeting.close();
    }
    halves.forEach(Elimination::close);
    return null;
  }

  @Override
  public void close() {
    chain.close();
  }

  private record Factored(
      List<Elimination> halves, Matrix meeting, int[] pivots, double damping, Threads threads)
      implements Inverse {
    @Override
    public double[][] times(double[][] b) {
      double[][] solution = new double[b.length][];
      List<Matrix> carried = threads.map(2, half -> halves.get(half).forward(b, solution));
      try (Matrix alpha = carried.get(0);
          Matrix beta = carried.get(1)) {
        Blas.multiplyAdd(-1, halves.get(0).carried(), beta, 1, alpha);
        Lapack.solveLu(meeting, pivots, alpha);
        Blas.multiplyAdd(-1, halves.get(1).carried(), alpha, 1, beta);
        threads.forEach(2, half -> halves.get(half).backward(half == 0 ? beta : alpha, solution));
      }
      return solution;
    }

    @Override
    public void close() {
      halves.forEach(Elimination::close);
      meeting.close();
    }
  }
}
