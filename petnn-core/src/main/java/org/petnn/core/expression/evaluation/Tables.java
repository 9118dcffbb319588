package org.petnn.core.expression.evaluation;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.petnn.core.expression.algebra.Printer;
import org.petnn.core.expression.algebra.Refusal;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/** One-axis functions at a grid's nodes. Those that never change are computed once. Thread-safe. */
final class Tables {
  private final Grid grid;
  private final boolean strict;
  private final Map<Term, double[]> fixed = new ConcurrentHashMap<>();

  /** Strict tables refuse a function of x alone that is not finite at a node. */
  Tables(Grid grid, boolean strict) {
    this.grid = grid;
    this.strict = strict;
  }

  Grid grid() {
    return grid;
  }

  /** An evaluator for the functions of one axis. */
  Samples on(int axis, Scalars scalars) {
    double[] nodes = grid.rule(axis).nodes();
    Samples.Leaves coordinate = term -> term.kind() == Term.Kind.COORDINATE ? nodes : null;
    Samples.Leaves leaves =
        term ->
            term.fixed()
                ? fixed.computeIfAbsent(
                    term,
                    key -> new Samples(nodes.length, scalars, coordinate, any -> true).of(key))
                : null;
    return new Samples(nodes.length, scalars, leaves, any -> true);
  }

  /** A function of one axis at the nodes, with its limits at removable singularities. */
  double[] filled(double[] values, Term term, Scalars scalars) {
    int axis = term.firstAxis();
    return Limits.filled(
        values,
        new Box(List.of(grid.box().axis(axis))),
        node -> new double[] {grid.rule(axis).nodes()[node]},
        near -> at(term, scalars, any -> near[0]));
  }

  /** A term that is free of u, at any points, from the values of each coordinate. */
  static double[] at(Term term, Scalars scalars, IntFunction<double[]> coordinate) {
    Samples.Leaves leaves =
        leaf -> leaf.kind() == Term.Kind.COORDINATE ? coordinate.apply(leaf.firstAxis()) : null;
    return new Samples(coordinate.apply(0).length, scalars, leaves, any -> true).of(term);
  }

  /** Checks the values of a term that never changes; the place describes a position among them. */
  void requireFinite(Term term, double[] values, IntFunction<String> place) {
    if (strict && term.fixed() && !Double.isFinite(Vectors.maxAbs(values))) {
      int position = 0;
      while (Double.isFinite(values[position])) {
        position++;
      }
      throw new Refusal(
          term,
          "is not a finite real number at " + place.apply(position),
          "Change the formula or the domain, so that it is defined on the whole box.");
    }
  }

  /** Such as {@code x[2] = 0.5}. */
  String describe(int axis, int node) {
    return "x[" + (axis + 1) + "] = " + Printer.number(Magnitude.of(grid.rule(axis).nodes()[node]));
  }
}
