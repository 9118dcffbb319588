package org.petnn.core.train.step;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Threads;
import org.petnn.core.space.Magnitude;
import org.petnn.core.train.basis.AxisSpace;
import org.petnn.core.train.dense.Dense;
import org.petnn.core.train.operator.Discretisation;
import org.petnn.core.train.operator.OperatorTrain;
import org.petnn.core.train.operator.Timed;
import org.petnn.core.train.tensor.Core;
import org.petnn.core.train.tensor.TensorTrain;

/**
 * The defect ‖A u + f − u_t‖ along the path of a linear step, on the quadrature and so outside the
 * features too. Its terms are trains that share the path's cores, so one sweep of their Gram
 * matrices serves every time.
 */
public final class PathDefect {
  /** A norm from a Gram matrix is uncertain by this share of the terms that cancel in it. */
  private static final double ROUNDING = 3e-8;

  /** A core of one of the terms, between two of the states of all terms. */
  private record Edge(int from, int to, Core core) {}

  private final StepPath path;
  private final Discretisation space;
  private final double[] shares;
  private final int row;
  private final List<Timed<OperatorTrain>> operators;
  private final List<Timed<TensorTrain>> sources;

  private PathDefect(StepPath path, double[] shares, int row) {
    this.path = path;
    this.shares = shares;
    this.row = row;
    this.space = path.data().space();
    double[] times = Arrays.copyOf(path.data().times(), shares.length);
    this.operators =
        space.operatorsOnGrid(times).stream().filter(term -> term.row() == row).toList();
    this.sources = space.sourcesOnGrid(times).stream().filter(term -> term.row() == row).toList();
  }

  /**
   * The root mean square over the box and over the first times of the step's data, which lie
   * between the path's nodes. The equation must have neither pointwise terms nor boundary data.
   */
  public static Magnitude of(StepPath path, double[] shares, Threads threads) {
    double square =
        IntStream.range(0, path.data().unknowns())
            .mapToDouble(row -> new PathDefect(path, shares, row).meanSquare(threads))
            .sum();
    return new Magnitude(Math.sqrt(square), path.data().unit());
  }

  private double meanSquare(Threads threads) {
    int terms = 1 + operators.size() + sources.size();
    Dense[][] gram = new Dense[terms][terms];
    Arrays.stream(gram).forEach(line -> Arrays.fill(line, Dense.identity(1)));
    int last = space.dimension() - 1;
    for (int k = 0; k < last; k++) {
      Core core = path.near().get(k);
      gram = carry(gram, edges(k, core, column -> core, null), threads);
    }
    int bond = StepPath.bond(path.near());
    Dense values = path.values(shares);
    IntFunction<Core> solution =
        u -> Core.of(bond, shares.length, values.columnRange(u * shares.length, shares.length));
    List<Edge> edges =
        edges(
            last,
            Core.of(
                bond,
                shares.length,
                path.rates(shares).columnRange(row * shares.length, shares.length).times(-1)),
            solution,
            (core, weights) ->
                core.right() == 1 && shares.length > 1
                    ? core.before(weights.transposed())
                    : core.before(Dense.identity(shares.length).rowsTimes(weights)));
    Dense[][] closed = carry(gram, edges, threads);
    double sum = 0;
    double own = 0;
    for (int a = 0; a < terms; a++) {
      for (int b = 0; b < terms; b++) {
        for (int k = 0; k < shares.length; k++) {
          sum += closed[a][b].re(k, k);
          own += a == b ? closed[a][b].re(k, k) : 0;
        }
      }
    }
    return (Math.abs(sum) + ROUNDING * ROUNDING * Math.sqrt(space.dimension()) * own)
        / shares.length;
  }

  /**
   * The cores of u_t, of each operator's image and of each source, at a position of the sweep. The
   * last ones get their weights in time.
   */
  private List<Edge> edges(
      int position,
      Core rate,
      IntFunction<Core> solution,
      @Nullable BiFunction<Core, Dense, Core> weighting) {
    boolean forward = path.forward();
    int axis = forward ? position : space.dimension() - 1 - position;
    AxisSpace own = space.space(axis);
    List<Edge> edges =
        new ArrayList<>(
            List.of(
                new Edge(
                    0, 0, rate.mapped(own.table(row, 0).rowsTimes(own.rule().rootWeights())))));
    int from = 1;
    int to = 1;
    for (Timed<OperatorTrain> operator : operators) {
      for (OperatorTrain.Block block : operator.value().blocks(axis, forward)) {
        Core core = block.apply(solution.apply(operator.column()));
        edges.add(
            new Edge(
                from + block.from(),
                to + block.to(),
                weighting == null ? core : weighting.apply(core, operator.weights())));
      }
      from += operator.value().statesAfter(axis, !forward);
      to += operator.value().statesAfter(axis, forward);
    }
    for (Timed<TensorTrain> source : sources) {
      Core core = StepData.core(source.value(), axis, forward);
      double scale =
          Math.scalb(1.0, Math.min(1000, source.value().exponent() - path.data().unit()));
      edges.add(
          new Edge(
              from++,
              to++,
              weighting == null ? core : weighting.apply(core, source.weights().times(scale))));
    }
    return edges;
  }

  /** next[to e][to f] = Σ eᴴ gram[from e][from f] f. */
  private static Dense[][] carry(Dense[][] gram, List<Edge> edges, Threads threads) {
    int states = edges.stream().mapToInt(Edge::to).max().orElseThrow() + 1;
    Dense[][] next = new Dense[states][states];
    threads.forEach(
        states,
        n -> {
          Map<Integer, Dense> halves = new HashMap<>();
          int to = states - 1 - n;
          for (Edge e : edges.stream().filter(edge -> edge.to <= to).toList()) {
            Dense half =
                halves.computeIfAbsent(
                    e.from,
                    from ->
                        edges.stream()
                            .filter(f -> f.to == to)
                            .map(f -> f.core.after(gram[from][f.from]).values())
                            .reduce((a, b) -> a.plus(1, b))
                            .orElseThrow());
            Dense term = e.core.values().adjointTimes(half);
            next[e.to][to] = next[e.to][to] == null ? term : next[e.to][to].plus(1, term);
          }
          for (int other = 0; other < to; other++) {
            next[to][other] = next[other][to].adjoint();
          }
        });
    return next;
  }
}
