package org.petnn.core.sum.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.TensorNetwork;

/**
 * A Runge–Kutta scheme on the chosen weights. It owns the one stage that is assembled at a time.
 */
final class RungeKutta implements AutoCloseable {
  private final Tableau tableau;

  /** The last stage of a step is the first of the next, unless the subset is drawn anew. */
  private @Nullable Stage last;

  RungeKutta(Tableau tableau) {
    this.tableau = tableau;
  }

  /** The stage at the start of a step. It is valid until the next call. */
  Stage first(DiracFrenkelSystem system, Position from, ParameterSubset subset) {
    return stage(system, from.t(), from.network(), subset);
  }

  /** The other stages: θ_i = θ + h Σ a_ij γ_j, and γ_i = γ_opt(θ_i). */
  WeightPath path(
      DiracFrenkelSystem system,
      Position from,
      ParameterSubset subset,
      Stage.Velocity start,
      double end) {
    double h = end - from.t();
    List<double[][]> velocities = new ArrayList<>(List.<double[][]>of(start.weights()));
    Stage.Velocity velocity = start;
    for (int i = 1; i < tableau.stages(); i++) {
      TensorNetwork network = from.network().moved(h, Tableau.combine(tableau.a()[i], velocities));
      double t = i == tableau.stages() - 1 ? end : from.t() + tableau.node(i) * h;
      velocity = stage(system, t, network, subset).velocity(start.cutoff());
      velocities.add(velocity.weights());
    }
    Evaluation lastState = Objects.requireNonNull(last).state();
    return new WeightPath(system, tableau, from, h, velocities, lastState, velocity.conservation());
  }

  @Override
  public void close() {
    if (last != null) {
      last.close();
      last = null;
    }
  }

  private Stage stage(
      DiracFrenkelSystem system, double t, TensorNetwork network, ParameterSubset subset) {
    if (last == null || !last.isAt(system, t, network, subset)) {
      close();
      last = system.stage(t, network, subset);
    }
    return last;
  }
}
