package org.petnn.core.sum.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.run.ChainCost;
import org.petnn.core.run.Residents;
import org.petnn.core.run.Workers;
import org.petnn.core.sum.gram.LinkAssembly;

/**
 * Solves (G + λI) γ = b by block Cholesky along the axes, without forming an off-diagonal block.
 *
 * <p>The workers assemble, factor and keep each {@link Segment} of the axes as if it stood alone.
 * The driver solves the {@link ReducedSystem} between them, and each segment then finishes its own
 * unknowns. This is the partition method for block tridiagonal systems, on a semiseparable matrix.
 */
final class ChainSystem implements GramSystem {
  private final Threads threads;

  /** The first axis of each segment, and then d. */
  private final int[] starts;

  private final Residents<Segment> segments;
  private final double[][] rightHandSide;
  private final double largestTrace;

  /** Assembles the axes in so many segments, or in one for each if they are fewer. */
  ChainSystem(List<LinkAssembly> axes, int wanted, Workers workers) {
    int count = Math.min(wanted, axes.size());
    threads = workers.threads();
    starts =
        IntStream.rangeClosed(0, count)
            .map(n -> ChainCost.firstAxis(n, count, axes.size()))
            .toArray();
    segments =
        workers.keep(
            each(
                n ->
                    new Segment.Source(
                        List.copyOf(axes.subList(starts[n], starts[n + 1])),
                        n > 0 && n == count - 1)));
    List<Segment.Outline> outlines;
    try {
      outlines = segments.ask(each(n -> new Segment.Describe()));
    } catch (RuntimeException e) {
      segments.close();
      throw e;
    }
    rightHandSide = joined(outlines.stream().map(Segment.Outline::slices));
    largestTrace = outlines.stream().mapToDouble(Segment.Outline::largestTrace).max().orElseThrow();
  }

  @Override
  public double[][] rightHandSide() {
    return rightHandSide;
  }

  @Override
  public @Nullable Inverse invert(double cutoff) {
    double damping = cutoff * largestTrace;
    List<Segment.Factored> factored = segments.ask(each(n -> new Segment.Factor(damping)));
    if (factored.stream().anyMatch(segment -> segment.coupling() == null)) {
      factored.forEach(Segment.Factored::close);
      return null;
    }
    ReducedSystem reduced =
        ReducedSystem.of(each(n -> Objects.requireNonNull(factored.get(n).coupling())), threads);
    return reduced == null
        ? null
        : new DampedInverse(
            damping, reduced, each(n -> Objects.requireNonNull(factored.get(n).forward())));
  }

  @Override
  public void close() {
    segments.close();
  }

  private <T> List<T> each(IntFunction<T> ofSegment) {
    return IntStream.range(0, starts.length - 1).mapToObj(ofSegment).toList();
  }

  private static double[][] joined(Stream<double[][]> parts) {
    return parts.flatMap(Arrays::stream).toArray(double[][]::new);
  }

  private final class DampedInverse implements Inverse {
    private final double damping;
    private final ReducedSystem reduced;

    /**
     * The forward substitution of the system's own right-hand side, which came with the factors.
     */
    private final List<Elimination.Forward> own;

    DampedInverse(double damping, ReducedSystem reduced, List<Elimination.Forward> own) {
      this.damping = damping;
      this.reduced = reduced;
      this.own = own;
    }

    @Override
    public double[][] times(double[][] b) {
      return refined(b, 0);
    }

    @Override
    public double[][] refined(double[][] b, int refinements) {
      List<Elimination.Forward> forward =
          Arrays.deepEquals(b, rightHandSide)
              ? own
              : segments.ask(
                  each(
                      n ->
                          new Segment.Begin(
                              damping, Arrays.copyOfRange(b, starts[n], starts[n + 1]))));
      List<Segment.Solved> solved = finish(forward, refinements > 0);
      double[][] solution = joined(solved.stream().map(Segment.Solved::unknowns));
      for (int left = refinements; left > 0; left--) {
        solved =
            finish(
                solved.stream().map(part -> Objects.requireNonNull(part.next())).toList(),
                left > 1);
        solution = Vectors.sum(solution, 1, joined(solved.stream().map(Segment.Solved::unknowns)));
      }
      return solution;
    }

    @Override
    public double damping() {
      return damping;
    }

    @Override
    public void close() {
      reduced.close();
    }

    private List<Segment.Solved> finish(List<Elimination.Forward> forward, boolean refined) {
      List<Coupling.Ends> received = reduced.solve(each(n -> forward.get(n).passed()));
      return segments.ask(
          each(n -> new Segment.Finish(damping, forward.get(n).z(), received.get(n), refined)));
    }
  }
}
