package org.petnn.core.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.petnn.core.expression.Expression;
import org.petnn.core.expression.Pde;
import org.petnn.core.expression.Scope;
import org.petnn.core.field.Field;
import org.petnn.core.field.Unknown;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Source;
import org.petnn.core.space.Grid;

/** The fields that a problem speaks of: the solution, its initial value and its reference. */
public final class SolutionFields {
  private final Problem problem;
  private final Pde pde;

  /** Compiles the problem's formulas. */
  public SolutionFields(Problem problem) {
    this.problem = problem;
    this.pde = Pde.of(problem);
  }

  public Pde pde() {
    return pde;
  }

  /** The fields that {@code initial} and {@code exact} give, and that norms and errors are of. */
  public List<String> defaultFields() {
    return problem
        .equation()
        .givenField()
        .map(List::of)
        .orElseGet(
            () ->
                pde.unknowns().stream()
                    .filter(unknown -> !unknown.velocity())
                    .map(Unknown::name)
                    .toList());
  }

  /** The first of them. */
  public String defaultField() {
    return defaultFields().get(0);
  }

  /** The scope of {@code --field} and of observables, in which u is not always the network's. */
  public Scope scope() {
    return pde.scope();
  }

  /** The first unknown of a run from t = 0, if it is real and the sum can state it. */
  public Field initial(Grid grid) {
    Expression formula = pde.variables().get(0).initial();
    return formula == null
        ? ((Source.Snapshots) problem.initial()).first(grid)
        : formula.on(grid).at(0, null);
  }

  /**
   * Its reference at a time, if there is one. Data come on their own grid, not on the given one.
   */
  public Optional<Field> exact(double t, Grid grid) {
    if (problem.exact() instanceof Source.Snapshots snapshots) {
      return snapshots.at(t);
    }
    return Optional.ofNullable(pde.variables().get(0).exact())
        .map(formula -> formula.on(grid).at(t, null));
  }

  /** The scope in which u is the network's function. */
  public Scope plainScope() {
    return pde.scope().withAliases(Map.of());
  }
}
