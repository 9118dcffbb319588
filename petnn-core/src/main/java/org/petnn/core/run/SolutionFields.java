package org.petnn.core.run;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.petnn.core.expression.Expression;
import org.petnn.core.expression.Scope;
import org.petnn.core.field.Field;
import org.petnn.core.problem.Equation;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Source;
import org.petnn.core.space.Grid;

/** The fields that a problem speaks of: the solution, its initial value and its reference. */
public final class SolutionFields {
  private final Problem problem;
  private final Scope plain;
  private final Function<Grid, Field> initial;
  private final @Nullable Expression exactFormula;

  /** Parses the problem's formulas. */
  public SolutionFields(Problem problem) {
    this.problem = problem;
    this.plain = new Scope(problem.box(), problem.constants());
    if (problem.initial() instanceof Source.Formula formula) {
      Expression expression = plain.function("initial", formula.text());
      this.initial = grid -> expression.on(grid).at(0, null);
    } else {
      this.initial = ((Source.Snapshots) problem.initial())::first;
    }
    this.exactFormula =
        problem.exact() instanceof Source.Formula formula
            ? plain.function("exact", formula.text())
            : null;
  }

  /** The field that {@code initial} and {@code exact} give, and that norms and errors are of. */
  public String defaultField() {
    return isFlow() ? "vorticity" : "u";
  }

  /** The scope of {@code --field} and of observables, in which u is not always the network's. */
  public Scope scope() {
    return isFlow() ? plain.withAliases(Equation.NavierStokes.FIELDS) : plain;
  }

  public Field initial(Grid grid) {
    return initial.apply(grid);
  }

  /**
   * The reference at a time, if there is one. Data come on their own grid, not on the given one.
   */
  public Optional<Field> exact(double t, Grid grid) {
    if (problem.exact() instanceof Source.Snapshots snapshots) {
      return snapshots.at(t);
    }
    return Optional.ofNullable(exactFormula).map(formula -> formula.on(grid).at(t, null));
  }

  /** The scope in which u is the network's function. */
  public Scope plainScope() {
    return plain;
  }

  private boolean isFlow() {
    return problem.equation() instanceof Equation.NavierStokes;
  }
}
