package org.petnn.core.expression;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.petnn.core.field.Unknown;
import org.petnn.core.problem.Equation;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Source;
import org.petnn.core.space.Boundary;
import org.petnn.core.space.Box;

/**
 * A problem's formulas, compiled, as a system of first order in time.
 *
 * <p>For a flow the one variable is the stream function ψ. Its rate is that of the vorticity −Δψ,
 * and its initial and exact fields are vorticities.
 *
 * @param conditions at the ends of the axes that are not periodic; an open end has none
 * @param observables in the order of the output columns
 */
public record Pde(
    Box box,
    List<Variable> variables,
    List<Condition> conditions,
    Map<String, Expression> observables) {

  /**
   * One unknown, with ∂/∂t unknown = rate.
   *
   * @param initial null if it comes from data
   * @param exact null if there is none, or it comes from data
   */
  public record Variable(
      Unknown unknown, Expression rate, @Nullable Expression initial, @Nullable Expression exact) {}

  /**
   * Σ_k weights[k] ∂^k u = data on one face, with derivatives along the axis.
   *
   * @param data a function of t and the coordinates; null for zero
   */
  public record Condition(
      int unknown, int axis, boolean upper, List<Double> weights, @Nullable Expression data) {}

  /** Compiles a problem. */
  public static Pde of(Problem problem) {
    Box box = problem.box();
    Scope scope = new Scope(box, problem.constants());
    Variable u =
        new Variable(
            Unknown.U,
            scope.equation("equation", ((Equation.Typed) problem.equation()).text()),
            problem.initial() instanceof Source.Formula f
                ? scope.function("initial", f.text())
                : null,
            problem.exact() instanceof Source.Formula f ? scope.function("exact", f.text()) : null);
    List<Condition> conditions = new ArrayList<>();
    for (int axis = 0; axis < box.dimension(); axis++) {
      if (!box.axis(axis).periodic()) {
        List<Double> weights =
            box.axis(axis).boundary() == Boundary.DIRICHLET ? List.of(1.0) : List.of(0.0, 1.0);
        conditions.add(new Condition(0, axis, false, weights, null));
        conditions.add(new Condition(0, axis, true, weights, null));
      }
    }
    Map<String, Expression> observables = new LinkedHashMap<>();
    problem
        .observables()
        .forEach(
            (name, text) -> observables.put(name, scope.observable("observables." + name, text)));
    return new Pde(box, List.of(u), conditions, observables);
  }

  /** The right-hand sides, then the boundary data. */
  public List<Expression> drivers() {
    List<Expression> all = new ArrayList<>();
    variables.forEach(variable -> all.add(variable.rate()));
    conditions.stream().map(Condition::data).filter(Objects::nonNull).distinct().forEach(all::add);
    return all;
  }
}
