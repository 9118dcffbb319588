package org.petnn.core.rank;

import java.util.Objects;
import java.util.Optional;
import org.petnn.core.field.Approximation;
import org.petnn.core.field.Field;
import org.petnn.core.problem.Equation;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.NetworkField;
import org.petnn.core.run.SolutionFields;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.sum.dynamics.Discretisation;
import org.petnn.core.sum.flow.NavierStokes;

/** The function whose rank matters: the one that the network holds, which for a flow is ψ. */
public final class RankTarget {
  private static final int POINTS = 64;

  /** In two dimensions the number of points caps the rank, and a finer grid costs little. */
  private static final int POINTS_IN_A_PLANE = 256;

  private RankTarget() {}

  /** Of several unknowns the first, and of a complex one its real part. */
  public static Field of(Approximation solution, Settings settings) {
    boolean train =
        settings.network().format() == Settings.NetworkFormat.TRAIN
            && settings.quadrature().points() == null;
    return solution.on(
        train && solution instanceof NetworkField network
            ? network.quadrature()
            : grid(solution.box(), settings));
  }

  /** Empty if only a train can form the initial condition. */
  public static Optional<Field> initial(Problem problem, Settings settings) {
    SolutionFields fields = new SolutionFields(problem);
    Grid grid = grid(problem.box(), settings);
    if (problem.equation() instanceof Equation.NavierStokes) {
      NavierStokes.requireSuitable(problem.box(), settings.quadrature().rule());
      return Optional.of(NavierStokes.streamFunction(fields.initial(grid)));
    }
    try {
      fields.pde().requireSum(settings.time());
    } catch (InvalidProblemException beyondTheSum) {
      return Optional.empty();
    }
    return Optional.of(fields.initial(grid));
  }

  private static Grid grid(Box box, Settings settings) {
    int points =
        Objects.requireNonNullElse(
            settings.quadrature().points(), box.dimension() <= 2 ? POINTS_IN_A_PLANE : POINTS);
    return Discretisation.grid(box, settings.quadrature().rule(), points);
  }
}
