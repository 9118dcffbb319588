package org.petnn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.petnn.core.problem.Constant;
import org.petnn.core.problem.Equation;
import org.petnn.core.problem.Source;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Box;

/**
 * An equation on a box, with its initial condition. Immutable. The texts are expressions as in a
 * problem file, and {@link Solver#solve} checks them.
 */
public final class Problem {
  private final org.petnn.core.problem.Problem definition;

  private Problem(org.petnn.core.problem.Problem definition) {
    this.definition = definition;
  }

  public static Builder builder() {
    return new Builder();
  }

  public int dimension() {
    return definition.box().dimension();
  }

  org.petnn.core.problem.Problem definition() {
    return definition;
  }

  /** Collects a problem. It needs an axis, an equation and an initial condition. */
  public static final class Builder {
    private static final int HIGHEST_DIMENSION = 10_000;

    private final List<Axis> axes = new ArrayList<>();
    private final Map<String, Constant> constants = new LinkedHashMap<>();
    private final Map<String, String> observables = new LinkedHashMap<>();
    private final List<String> conserved = new ArrayList<>();
    private @Nullable Equation equation;
    private @Nullable Source initial;
    private @Nullable Source exact;

    private Builder() {}

    /** Adds the next axis. */
    public Builder axis(double lower, double upper, Boundary boundary) {
      return axes(1, lower, upper, boundary);
    }

    /** Adds so many equal axes. */
    public Builder axes(int count, double lower, double upper, Boundary boundary) {
      Arguments.within("dimension", count, HIGHEST_DIMENSION);
      Arguments.within("dimension", axes.size() + count, HIGHEST_DIMENSION);
      Arguments.positive("The length of an axis", upper - lower);
      Axis axis = new Axis(lower, upper, org.petnn.core.space.Boundary.valueOf(boundary.name()));
      axes.addAll(Collections.nCopies(count, axis));
      return this;
    }

    /** Such as {@code u_t = nu*laplacian(u)}. */
    public Builder equation(String text) {
      equation = new Equation.Typed(text);
      return this;
    }

    /**
     * Incompressible flow on two periodic axes, in place of {@link #equation}. The initial and the
     * exact field are then the vorticity.
     */
    public Builder navierStokes(double reynolds, String forceX, String forceY) {
      equation =
          new Equation.NavierStokes(Arguments.positive("reynolds", reynolds), forceX, forceY);
      return this;
    }

    public Builder initial(String text) {
      initial = new Source.Formula(text);
      return this;
    }

    /** A known solution. It measures the error, and never steers the solver. */
    public Builder exact(String text) {
      exact = new Source.Formula(text);
      return this;
    }

    public Builder constant(String name, double value) {
      constants.put(name, new Constant.Scalar(Arguments.finite(name, value)));
      return this;
    }

    /** A list, which expressions index from 1. */
    public Builder constant(String name, double[] values) {
      constants.put(
          name,
          new Constant.Vector(
              Arrays.stream(values).mapToObj(value -> Arguments.finite(name, value)).toList()));
      return this;
    }

    /** A number to measure at each saved time, such as {@code integral(u)}. */
    public Builder observable(String name, String text) {
      observables.put(name, text);
      return this;
    }

    /** Holds an observable constant. */
    public Builder conserve(String observable) {
      conserved.add(observable);
      return this;
    }

    /**
     * The problem as it stands. The builder can be used further.
     *
     * @throws IllegalStateException if a required part is missing
     */
    public Problem build() {
      if (axes.isEmpty() || equation == null || initial == null) {
        String missing = axes.isEmpty() ? "axis" : equation == null ? "equation" : "initial";
        throw new IllegalStateException("The problem is not complete: call " + missing + "(...).");
      }
      return new Problem(
          new org.petnn.core.problem.Problem(
              new Box(axes),
              new LinkedHashMap<>(constants),
              equation,
              initial,
              exact,
              new LinkedHashMap<>(observables),
              conserved.stream().distinct().toList(),
              null));
    }
  }
}
