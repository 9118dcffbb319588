package org.petnn.core.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.petnn.core.network.Evaluation;
import org.petnn.core.network.ParameterSubset;
import org.petnn.core.network.TensorNetwork;
import org.petnn.core.problem.Settings;

/**
 * Algorithms 1 and 2: a Runge–Kutta scheme on the chosen weights. With an embedded pair the step is
 * adaptive, and its error is measured as a function and not on the weights, most of whose
 * directions hardly change u.
 */
final class WeightStepper implements Stepper {
  private static final int STIFFNESS_INTERVAL = 16;

  /** The defect between the stages mostly cancels over a step, so it may exceed the error. */
  private static final double PATH_SLACK = 30;

  private final Tableau tableau;
  private final Settings settings;

  /** The last stage of a step is the first of the next, unless the subset is drawn anew. */
  private @Nullable Stage last;

  WeightStepper(Tableau tableau, Settings settings) {
    this.tableau = tableau;
    this.settings = settings;
  }

  @Override
  public Step advance(Motion motion, Position from, double limit) {
    ParameterSubset subset = from.selection().at(from.index());
    Stage first = stage(motion, from.t(), from.network(), subset);
    Accuracy accuracy = Accuracy.at(motion, from, first.state(), first.rate(), settings.time());
    DampingControl.Choice start = chooseDamping(first, from, accuracy);
    DefectSources sources = first.sources(start.velocity(), accuracy);

    double size = from.control().step();
    size = size > 0 ? size : StepSize.first(accuracy, start.defect(), settings.time().end());
    double stable = stableStep(motion, from, first, start.cutoff());
    size = Math.min(size, stable);
    for (int attempts = 1; ; attempts++) {
      double end =
          tableau.embedded()
              ? StepSize.evenEnd(from.t(), size, limit)
              : StepSize.fixedEnd(from.t(), size, limit);
      double h = end - from.t();
      double error = Double.NaN;
      try {
        Path path = path(motion, from, subset, start.velocity(), end);
        error = path.error() / accuracy.allowed(h, start.defect());
        if (error <= 1) {
          TensorNetwork reached = path.restored(from.invariants());
          double total = path.defect() + path.distanceTo(reached) / h;
          error = Math.max(error, implausibility(total, h, accuracy, sources));
          if (error <= 1) {
            Defect defect = new Defect(total, total, sources);
            double next =
                tableau.embedded()
                    ? StepSize.next(size, h, error, from.control(), attempts, tableau.order() - 1)
                    : size;
            double timeDefect = defect.stepping() / accuracy.size();
            Control control = new Control(next, start.cutoff(), error, timeDefect, stable, false);
            return new Step(end, reached, control, stages(from, attempts), defect);
          }
        }
      } catch (ArithmeticException e) {
        error = Double.NaN;
      }
      if (!tableau.embedded()) {
        throw new StepFailedException(
            "the solution blew up: one step changed it by more than the equation allows.",
            "Use time.scheme: auto, or lower time.step, or raise solver.cutoff.");
      }
      size = h * StepSize.afterRejecting(error, tableau.order() - 1);
      StepSize.requireProgress(size, settings.time().end());
    }
  }

  @Override
  public void close() {
    if (last != null) {
      last.close();
      last = null;
    }
  }

  /** The stages: θ_i = θ + h Σ a_ij γ_j, and γ_i = γ_opt(θ_i). */
  private Path path(
      Motion motion, Position from, ParameterSubset subset, Stage.Velocity start, double end) {
    double h = end - from.t();
    List<double[][]> velocities = new ArrayList<>(List.<double[][]>of(start.weights()));
    Stage.Velocity velocity = start;
    for (int i = 1; i < tableau.stages(); i++) {
      TensorNetwork network = from.network().moved(h, Tableau.combine(tableau.a()[i], velocities));
      double t = i == tableau.stages() - 1 ? end : from.t() + tableau.node(i) * h;
      velocity = stage(motion, t, network, subset).velocity(start.cutoff());
      velocities.add(velocity.weights());
    }
    Evaluation lastState = Objects.requireNonNull(last).state();
    return new Path(motion, tableau, from, h, velocities, lastState, velocity.conservation());
  }

  private Stage stage(Motion motion, double t, TensorNetwork network, ParameterSubset subset) {
    if (last == null || !last.isAt(motion, t, network, subset)) {
      close();
      last = motion.stage(t, network, subset);
    }
    return last;
  }

  /** Estimated anew from time to time, and when more modes come in while it matters. */
  private double stableStep(Motion motion, Position from, Stage first, double cutoff) {
    Control last = from.control();
    if (!tableau.embedded()) {
      return Double.POSITIVE_INFINITY;
    }
    if (from.index() % STIFFNESS_INTERVAL == 0
        || (cutoff != last.cutoff() && last.step() > last.stableStep() / 3)) {
      return motion
          .clock()
          .time("stability", () -> Stiffness.stableStep(motion, from.t(), first, cutoff));
    }
    return last.stableStep() > 0 ? last.stableStep() : Double.POSITIVE_INFINITY;
  }

  private DampingControl.Choice chooseDamping(Stage first, Position from, Accuracy accuracy) {
    Double given = settings.solver().cutoff();
    double previous = from.control().cutoff();
    if (given != null) {
      return DampingControl.Choice.of(first, given);
    }
    // A fixed step cannot shrink, so the damping is more cautious, and gives way when it strains.
    double strain = 0.1 * from.control().timeDefect() * accuracy.size();
    double wanted =
        tableau.embedded() ? accuracy.defect() : Math.max(4 * accuracy.defect(), strain);
    DampingControl control = new DampingControl(accuracy.tolerance(), wanted, from.error());
    if (previous == 0) {
      return control.scan(first);
    }
    if (settings.time().scheme() == Settings.Scheme.ADAPTIVE) {
      return DampingControl.Choice.of(first, previous);
    }
    return control.adjust(first, previous, from.index());
  }

  /**
   * Above 1 if the path between the stages cannot be believed. An adaptive step must not be far
   * worse there than at its start; a fixed one is given up only once it has lost the solution.
   */
  private double implausibility(double total, double h, Accuracy accuracy, DefectSources sources) {
    if (tableau.embedded()) {
      double start = Math.hypot(sources.tangent(), sources.aliasing());
      return total * h / (PATH_SLACK * accuracy.allowed(h, start) + 10 * h * start);
    }
    return total * h / accuracy.size();
  }

  /** Counted as if the run had never stopped, so that resuming changes no output. */
  private int stages(Position from, int attempts) {
    boolean reused =
        tableau.embedded()
            && from.index() > 0
            && !from.selection().changes()
            && from.invariants().isEmpty();
    return attempts * (tableau.stages() - 1) + (reused ? 0 : 1);
  }
}
