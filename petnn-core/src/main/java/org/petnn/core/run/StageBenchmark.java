package org.petnn.core.run;

import java.util.List;
import java.util.Map;
import org.petnn.core.dynamics.Discretisation;
import org.petnn.core.dynamics.Dynamics;
import org.petnn.core.expression.Scope;
import org.petnn.core.gram.Workers;
import org.petnn.core.network.Architecture;
import org.petnn.core.network.RandomNetwork;
import org.petnn.core.network.TensorNetwork;
import org.petnn.core.problem.Settings;
import org.petnn.core.solve.Projector;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Boundary;
import org.petnn.core.space.Box;
import org.petnn.core.time.Motion;
import org.petnn.core.time.PhaseClock;
import org.petnn.core.time.Selection;
import org.petnn.core.time.Stage;

/** One whole stage of periodic transport on a random network: Jacobians, Gram system and solve. */
public final class StageBenchmark {
  private static final double CUTOFF = 1e-10;

  private final Motion motion;
  private final TensorNetwork network;
  private final Selection selection;
  private long stages;

  /** A stage with so many updated weights and quadrature points on each axis. */
  public StageBenchmark(
      int dimension,
      Architecture architecture,
      int updated,
      int points,
      Settings.SolverMethod method,
      Workers workers) {
    Box box = Box.cube(dimension, new Axis(-1, 1, Boundary.PERIODIC));
    Dynamics dynamics =
        Dynamics.of(new Scope(box, Map.of()).equation("equation", "u_t = -sum(i, diff(u, x[i]))"));
    Discretisation space = Discretisation.of(dynamics, box, Settings.QuadratureRule.AUTO, points);
    Projector projector = new Projector(dynamics.inner(), method, workers);
    this.motion = new Motion(dynamics, space, projector, List.of(), new PhaseClock());
    this.network = RandomNetwork.on(space.grid(), architecture, 0);
    var update =
        new Settings.Update(Settings.Strategy.RANDOM, null, updated, Settings.Always.NONE, Settings.Never.NONE);
    this.selection = new Selection(box, architecture, update, 0);
  }

  /** Runs one stage, with a new subset, and returns the seconds that it took. */
  public double timeStage() {
    long start = System.nanoTime();
    try (Stage stage = motion.stage(0, network, selection.at(stages++))) {
      stage.velocity(CUTOFF);
    }
    return (System.nanoTime() - start) * 1e-9;
  }

  /** The seconds that all stages so far have spent in each phase. */
  public Map<String, Double> phaseSeconds() {
    return motion.clock().seconds();
  }
}
