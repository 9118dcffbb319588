package org.petnn.jobs.comparison;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.petnn.core.field.Factors;
import org.petnn.core.field.Field;
import org.petnn.core.run.ErrorNorms;
import org.petnn.core.run.State;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;
import org.petnn.core.space.Rule;

/**
 * The norm, errors and observables of a state. Nothing of it flows back into the run.
 *
 * @param absError null without a reference at the state's time
 * @param relError null also where the reference is zero
 */
public record Reading(
    Magnitude norm,
    @Nullable Magnitude absError,
    @Nullable Double relError,
    Map<String, Magnitude> observables) {

  /** Observables in three dimensions take memory of the fourth power of this. */
  private static final int MOST_POINTS_IN_A_CUBE = 48;

  /** Measures on a grid, or against data on theirs. */
  public static Reading of(Setup setup, State state, Grid grid) {
    Field u = state.solution().on(grid);
    ErrorNorms errors =
        ErrorNorms.of(
            setup.fields().exact(state.t(), grid),
            on -> on.equals(grid) ? u : state.solution().on(on));
    Map<String, Magnitude> observables = new LinkedHashMap<>();
    if (!setup.observables().isEmpty()) {
      boolean large = grid.dimension() > 2 && grid.rule(0).size() > MOST_POINTS_IN_A_CUBE;
      Factors lines =
          lines(large ? state.solution().on(grid(grid.box(), MOST_POINTS_IN_A_CUBE)) : u);
      setup
          .observables()
          .forEach((name, f) -> observables.put(name, f.on(lines.grid()).number(state.t(), lines)));
    }
    return new Reading(u.norm(), errors.absolute(), errors.relative(), observables);
  }

  /** The trapezoid rule on periodic axes, and Gauss's on the others. */
  public static Grid grid(Box box, int points) {
    return Grid.of(
        box, axis -> axis.periodic() ? Rule.trapezoid(axis, points) : Rule.gauss(axis, points));
  }

  /** Observables take a sum of products: here, a term for each grid line along the last axis. */
  private static Factors lines(Field u) {
    Grid grid = u.grid();
    int last = grid.dimension() - 1;
    int length = grid.rule(last).size();
    double[] values = u.values();
    double[][][][] factors = new double[last + 1][1][values.length / length][];
    Arrays.setAll(factors[last][0], j -> Arrays.copyOfRange(values, j * length, (j + 1) * length));
    for (int axis = 0; axis < last; axis++) {
      int points = grid.rule(axis).size();
      double[][] indicators = new double[points][points];
      for (int n = 0; n < points; n++) {
        indicators[n][n] = 1;
      }
      int stride = Nodes.stride(grid, axis) / length;
      Arrays.setAll(factors[axis][0], j -> indicators[(j / stride) % points]);
    }
    return new Factors(grid, factors, 0);
  }
}
