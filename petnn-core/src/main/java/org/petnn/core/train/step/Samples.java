package org.petnn.core.train.step;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Rule;
import org.petnn.core.train.basis.AxisSpace;
import org.petnn.core.train.dense.Dense;
import org.petnn.core.train.dense.Factorisations;
import org.petnn.core.train.operator.Discretisation;
import org.petnn.core.train.operator.SplitEquation;
import org.petnn.core.train.tensor.Core;
import org.petnn.core.train.tensor.Pivots;

/**
 * The functions of one side of a bond at a few points, where pointwise terms are evaluated. Least
 * squares on those points stands in for the projection onto the functions (after Dektor,
 * Collocation methods for nonlinear differential equations on low-rank manifolds, 2024).
 *
 * @param values [point, function]
 * @param fits for each unknown, from values to coefficients: [function, point]
 */
record Samples(StepData data, Pivots points, Map<Derivative, Dense> values, List<Dense> fits) {

  /**
   * A derivative of an unknown, or of one train of its lifting.
   *
   * @param train its place in the lifting, or {@link #OWN}
   * @param axes ascending and with repetition, as far as they are on this side
   */
  record Derivative(int unknown, int train, List<Integer> axes) {
    static final int OWN = -1;

    /** Those that make up a leaf of a term. */
    static List<Derivative> of(Term leaf, StepData data) {
      int u = leaf.unknown().index();
      return IntStream.range(OWN, data.lifting().size())
          .filter(n -> n == OWN || data.lifting().get(n).row() == u)
          .mapToObj(n -> new Derivative(u, n, leaf.axes()))
          .toList();
    }

    /** With the axes that a sweep has passed when it comes to the given one. */
    Derivative before(int axis, boolean forward) {
      return new Derivative(
          unknown, train, axes.stream().filter(i -> forward ? i < axis : i > axis).toList());
    }

    /** The functions' derivative along one axis, at its nodes. */
    Dense table(Discretisation space, int axis) {
      return space
          .space(axis)
          .table(train == OWN ? unknown : AxisSpace.FREE, Collections.frequency(axes, axis));
    }
  }

  static Samples edge(StepData data) {
    Map<Derivative, Dense> values = new HashMap<>();
    needed(data).forEach(derivative -> values.put(derivative.before(0, true), Dense.identity(1)));
    return new Samples(
        data, Pivots.EDGE, values, Collections.nCopies(data.unknowns(), Dense.identity(1)));
  }

  private static Stream<Derivative> needed(StepData data) {
    return Stream.concat(
        IntStream.range(0, data.unknowns())
            .mapToObj(u -> new Derivative(u, Derivative.OWN, List.of())),
        data.equation().pointwise().stream()
            .flatMap(part -> SplitEquation.leaves(part.term()).stream())
            .flatMap(leaf -> Derivative.of(leaf, data).stream()));
  }

  /** A derivative's values, for the side that lies before an axis. */
  Dense of(Derivative derivative, int axis, boolean forward) {
    return Objects.requireNonNull(values.get(derivative.before(axis, forward)));
  }

  Samples extended(int axis, boolean forward, Core core, boolean allNodes) {
    Rule rule = data.space().space(axis).rule();
    Map<Derivative, Dense> candidates = new HashMap<>();
    needed(data)
        .forEach(
            derivative ->
                candidates.computeIfAbsent(
                    derivative.before(forward ? axis + 1 : axis - 1, forward),
                    key -> {
                      Core own =
                          key.train == Derivative.OWN
                              ? core
                              : StepData.core(data.lifting().get(key.train).value(), axis, forward);
                      return own.mapped(key.table(data.space(), axis))
                          .after(of(key, axis, forward))
                          .values();
                    }));
    double[] weights = Vectors.outer(Pivots.weights(rule), points.weights());
    List<Dense> plain =
        IntStream.range(0, data.unknowns())
            .mapToObj(
                u ->
                    Objects.requireNonNull(
                            candidates.get(new Derivative(u, Derivative.OWN, List.of())))
                        .rowsTimes(weights))
            .toList();
    int[] rows =
        allNodes
            ? IntStream.range(0, weights.length).toArray()
            : choose(Dense.beside(weights.length, plain));
    Pivots chosen = points.extended(rows, rule);
    candidates.replaceAll((key, all) -> all.selectRows(rows));
    List<Dense> inverses =
        IntStream.range(0, plain.size())
            .mapToObj(
                u ->
                    allNodes
                        ? data.space().space(axis).analysis(u)
                        : Factorisations.pseudoInverse(plain.get(u).selectRows(rows))
                            .transposed()
                            .rowsTimes(chosen.weights())
                            .transposed())
            .toList();
    return new Samples(data, chosen, candidates, inverses);
  }

  /** Half as many points again as there are functions, which keeps the fit well conditioned. */
  private static int[] choose(Dense functions) {
    Dense span =
        Factorisations.range(functions, 1e-10 * functions.norm(), Integer.MAX_VALUE).basis();
    return Pivots.select(span, span.columns() * 3 / 2 + 2);
  }
}
