package org.petnn.core.expression.evaluation;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.field.Factors;
import org.petnn.core.space.Grid;

/** A term at every node of a grid. Functions of one axis are computed on that axis alone. */
final class FullGridEvaluation {
  private final Term root;
  private final Tables tables;
  private final Grid grid;
  private final Set<Term> shared;
  private final Map<Term, double[]> fixed = new ConcurrentHashMap<>();

  FullGridEvaluation(Term root, Tables tables) {
    this.root = root;
    this.tables = tables;
    this.grid = tables.grid();
    this.shared = Samples.shared(root);
  }

  /** The values in C order. */
  double[] at(Scalars scalars, @Nullable Factors u) {
    Samples.Leaves leaves =
        term -> {
          if (term.kind() == Term.Kind.UNKNOWN) {
            Factors factors = Objects.requireNonNull(u, "The expression needs u");
            return factors.derivative(term.orders(grid.dimension())).values();
          }
          return term.fixed()
              ? fixed.computeIfAbsent(
                  term, key -> samples(scalars, part -> spread(part, scalars)).of(key))
              : spread(term, scalars);
        };
    double[] values = samples(scalars, leaves).of(root);
    if (!root.pointwise()) {
      values =
          Limits.filled(
              values,
              grid.box(),
              this::point,
              near -> Tables.at(root, scalars, axis -> near[axis]));
    }
    tables.requireFinite(root, values, this::describe);
    return values;
  }

  private Samples samples(Scalars scalars, Samples.Leaves leaves) {
    return new Samples(grid.size(), scalars, leaves, shared::contains);
  }

  /** A function of one axis, repeated along the others; null for any other term. */
  private double @Nullable [] spread(Term term, Scalars scalars) {
    if (term.span() != 1 || term.pointwise()) {
      return null;
    }
    double[] table = tables.filled(tables.on(term.firstAxis(), scalars).of(term), term, scalars);
    double[] values = new double[grid.size()];
    int run = stride(term.firstAxis());
    for (int start = 0; start < values.length; ) {
      for (double value : table) {
        Arrays.fill(values, start, start + run, value);
        start += run;
      }
    }
    return values;
  }

  private int stride(int axis) {
    int stride = 1;
    for (int later = axis + 1; later < grid.dimension(); later++) {
      stride *= grid.rule(later).size();
    }
    return stride;
  }

  private double[] point(int position) {
    double[] point = new double[grid.dimension()];
    Arrays.setAll(
        point, axis -> grid.rule(axis).nodes()[position / stride(axis) % grid.rule(axis).size()]);
    return point;
  }

  private String describe(int position) {
    String[] coordinates = new String[grid.dimension()];
    Arrays.setAll(
        coordinates,
        axis -> tables.describe(axis, position / stride(axis) % grid.rule(axis).size()));
    return String.join(", ", coordinates);
  }
}
