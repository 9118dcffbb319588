package org.petnn.core.sum.solve;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Lapack;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Threads;
import org.petnn.core.sum.solve.Coupling.Ends;

/**
 * The equations between the segments of a chain, as a binary tree. Two neighbours A and B meet in
 * one interface, where with M = I − S_A J_B they form one longer segment:
 *
 * <pre>S = S_B + F_B M⁻¹ S_A F_Bᵀ,   J = J_A + F_Aᵀ J_B M⁻¹ F_A,   F = F_B M⁻¹ F_A.</pre>
 *
 * <p>The tree's shape depends only on the number of segments, and so the result does not depend on
 * the threads.
 */
sealed interface ReducedSystem extends AutoCloseable {
  Coupling coupling();

  /**
   * The first half of a solve, from what each segment of the chain passes on when it stands alone.
   */
  Reduction reduce(List<Ends> passed);

  @Override
  void close();

  /**
   * A solve on its way up the tree.
   *
   * @param passed what these segments together pass on when they stand alone
   * @param expand from what they receive together, to what each of them receives
   */
  record Reduction(Ends passed, Function<Ends, Stream<Ends>> expand) {}

  /** What each segment receives from its neighbours, if this is the whole chain. */
  default List<Ends> solve(List<Ends> passed) {
    return reduce(passed).expand.apply(new Ends(new double[0], new double[0])).toList();
  }

  /** Takes the couplings over. Returns null if the system is singular. */
  static @Nullable ReducedSystem of(List<Coupling> segments, Threads threads) {
    return of(segments, 0, segments.size(), threads);
  }

  private static @Nullable ReducedSystem of(
      List<Coupling> segments, int from, int to, Threads threads) {
    if (to - from == 1) {
      return new Leaf(from, segments.get(from));
    }
    int[] bounds = {from, (from + to) / 2, to};
    List<Optional<ReducedSystem>> halves =
        (to - from == 2 ? Threads.SERIAL : threads)
            .map(2, n -> Optional.ofNullable(of(segments, bounds[n], bounds[n + 1], threads)));
    ReducedSystem joined =
        halves.contains(Optional.<ReducedSystem>empty())
            ? null
            : Pair.of(halves.get(0).orElseThrow(), halves.get(1).orElseThrow(), threads);
    if (joined == null) {
      halves.forEach(half -> half.ifPresent(ReducedSystem::close));
    }
    return joined;
  }

  /** One segment. */
  record Leaf(int index, Coupling coupling) implements ReducedSystem {
    @Override
    public Reduction reduce(List<Ends> passed) {
      return new Reduction(passed.get(index), Stream::of);
    }

    @Override
    public void close() {
      coupling.close();
    }
  }

  /** A and B, with the LU factors of M. */
  record Pair(
      ReducedSystem left, ReducedSystem right, Matrix factors, int[] pivots, Coupling coupling)
      implements ReducedSystem {
    static @Nullable Pair of(ReducedSystem left, ReducedSystem right, Threads threads) {
      Coupling a = left.coupling();
      Coupling b = right.coupling();
      int size = a.s().rows();
      Matrix m = Matrix.allocate(size, size);
      threads.forEach(
          2,
          half -> {
            int first = half * (size / 2);
            int count = half == 0 ? size / 2 : size - first;
            Blas.multiplyAdd(
                -1, a.s(), b.j().columnRange(first, count), 0, m.columnRange(first, count));
          });
      m.addToDiagonal(1);
      int[] pivots = Lapack.lu(m);
      if (pivots == null) {
        m.close();
        return null;
      }
      Coupling joined =
          new Coupling(b.s().copy(), a.j().copy(), Matrix.allocate(b.s().rows(), a.j().rows()));
      try (Matrix gain = Matrix.allocate(size, b.s().rows());
          Matrix carried = a.f().copy();
          Matrix returned = Matrix.allocate(size, a.j().rows())) {
        Blas.multiply(a.s(), b.f().transposed(), gain);
        Lapack.solveLu(m, pivots, gain);
        Blas.multiplyAdd(1, b.f(), gain, 1, joined.s());
        Lapack.solveLu(m, pivots, carried);
        Blas.multiply(b.f(), carried, joined.f());
        Blas.multiply(b.j(), carried, returned);
        Blas.multiplyAdd(1, a.f().transposed(), returned, 1, joined.j());
      }
      return new Pair(left, right, m, pivots, joined);
    }

    @Override
    public Reduction reduce(List<Ends> passed) {
      Reduction a = left.reduce(passed);
      Reduction b = right.reduce(passed);
      Matrix fa = left.coupling().f();
      Matrix fb = right.coupling().f();
      Ends alone = meet(a.passed.right(), b.passed.left());
      return new Reduction(
          new Ends(
              plus(a.passed.left(), 1, fa.transposed(), alone.right()),
              plus(b.passed.right(), 1, fb, alone.left())),
          outer -> {
            Ends inner =
                meet(
                    plus(a.passed.right(), 1, fa, outer.left()),
                    plus(b.passed.left(), 1, fb.transposed(), outer.right()));
            return Stream.concat(
                a.expand.apply(new Ends(outer.left(), inner.right())),
                b.expand.apply(new Ends(inner.left(), outer.right())));
          });
    }

    @Override
    public void close() {
      left.close();
      right.close();
      factors.close();
      coupling.close();
    }

    /**
     * Solves α = r − S_A β and β = l − J_B α, for what B receives from A and what A receives from
     * B.
     */
    private Ends meet(double[] r, double[] l) {
      try (Matrix alpha = Matrix.ofColumns(plus(r, -1, left.coupling().s(), l))) {
        Lapack.solveLu(factors, pivots, alpha);
        return new Ends(alpha.toArray(), plus(l, -1, right.coupling().j(), alpha.toArray()));
      }
    }

    /** y + factor · A x. */
    private static double[] plus(double[] y, double factor, Matrix a, double[] x) {
      try (Matrix sum = Matrix.ofColumns(y);
          Matrix vector = Matrix.ofColumns(x)) {
        Blas.multiplyAdd(factor, a, vector, 1, sum);
        return sum.toArray();
      }
    }
  }
}
