package org.petnn.core.sum.time;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.petnn.core.problem.Settings;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.TensorNetwork;

/**
 * A Runge–Kutta scheme for the ODE of the chosen weights, equation (2.4) of arXiv:2403.06084;
 * {@link RungeKuttaStep} shows Algorithms 1 and 2. A step's error is measured as a function and not
 * on the weights, most of whose directions hardly change u. It owns the one stage that is assembled
 * at a time.
 */
final class RungeKutta implements Scheme {

  private static final int STIFFNESS_INTERVAL = 16;

  /** The defect between the stages mostly cancels over a step, so it may exceed the error. */
  private static final double PATH_SLACK = 30;

  private final Settings settings;
  private final Tableau tableau;

  /** The last stage of a step is the first of the next, unless the subset is drawn anew. */
  private @Nullable Stage last;

  RungeKutta(Settings settings) {
    Settings.Scheme scheme = settings.time().scheme();
    this.settings = settings;
    this.tableau = scheme.fixedStep() ? Tableau.fixed(scheme) : Tableau.DORMAND_PRINCE;
  }

  @Override
  public Origin at(DiracFrenkelSystem system, Position from) {
    return new FirstStage(system, from);
  }

  @Override
  public void close() {
    if (last != null) {
      last.close();
      last = null;
    }
  }

  private final class FirstStage implements Origin {
    private final DiracFrenkelSystem system;
    private final Position from;
    private final ParameterSubset subset;
    private final Outlook outlook;

    /** The first stage's velocity at the cut-off that was last asked for. */
    private DampingControl.Choice start;

    private double asked;
    private @Nullable DefectSources sources;

    private Conservation conservation;
    private boolean counted;

    FirstStage(DiracFrenkelSystem system, Position from) {
      this.system = system;
      this.from = from;
      this.subset = from.selection().at(from.index());
      Stage first = stage(system, from.t(), from.network(), subset);
      Accuracy accuracy = Accuracy.at(system, from, first.state(), first.rate(), settings.time());
      this.start = chooseDamping(first, from, accuracy);
      this.asked = start.cutoff();
      this.conservation = start.velocity().conservation();
      this.sources = first.sources(start.velocity(), accuracy);
      double stable =
          tableau.embedded() ? stableStep(system, from, first, asked) : Double.POSITIVE_INFINITY;
      this.outlook = new Outlook(accuracy, start.defect(), stable, asked, tableau.order() - 1);
      // Stages are counted as if the run had never stopped, so that resuming changes no output.
      this.counted = from.index() > 0 && !from.selection().changes() && from.invariants().isEmpty();
    }

    @Override
    public Outlook outlook() {
      return outlook;
    }

    @Override
    public double defectAt(double cutoff) {
      if (cutoff != asked) {
        start = DampingControl.Choice.of(stage(system, from.t(), from.network(), subset), cutoff);
        asked = cutoff;
        sources = null;
      }
      return start.defect();
    }

    @Override
    public Proposal propose(Request request) {
      defectAt(request.cutoff());
      DefectSources causes =
          sources != null
              ? sources
              : stage(system, from.t(), from.network(), subset)
                  .sources(start.velocity(), outlook.accuracy());
      sources = causes;
      int stages = tableau.stages() - (counted && tableau.embedded() ? 1 : 0);
      counted = true;
      double error;
      Result result = null;
      try {
        RungeKuttaStep step =
            new RungeKuttaStep(
                tableau,
                from.t(),
                request.end(),
                from.network().weights(),
                start.velocity().weights(),
                this::velocity);
        WeightPath path =
            new WeightPath(system, from, step, Objects.requireNonNull(last).state(), conservation);
        double h = step.length();
        error =
            tableau.embedded() ? path.error() / outlook.accuracy().allowed(h, start.defect()) : 0;
        if (error <= 1) {
          WeightPath.Arrival arrival = path.arrive();
          double spatial = Math.hypot(causes.tangent(), causes.aliasing());
          double allowed = PATH_SLACK * outlook.accuracy().allowed(h, spatial) + 10 * h * spatial;
          error = tableau.embedded() ? Math.max(error, arrival.defect() * h / allowed) : 0;
          result =
              new Result(arrival.network(), new Defect(arrival.defect(), arrival.defect(), causes));
        }
      } catch (ArithmeticException e) {
        error = Double.NaN;
      }
      return new Proposal(request.end(), start.cutoff(), error, stages, error <= 1 ? result : null);
    }

    /** γ_opt. */
    private double[][] velocity(double t, double[][] weights) {
      Stage.Velocity velocity =
          stage(system, t, from.with(weights), subset).velocity(start.cutoff());
      conservation = velocity.conservation();
      return velocity.weights();
    }
  }

  /**
   * The scheme {@code adaptive} keeps the cut-off of its first step. A fixed step cannot shrink, so
   * it accepts four times the wanted defect, or a tenth of the defect of time stepping.
   */
  private DampingControl.Choice chooseDamping(Stage first, Position from, Accuracy accuracy) {
    Double given = settings.solver().cutoff();
    double previous = from.control().cutoff();
    if (given != null) {
      return DampingControl.Choice.of(first, given);
    } else if (previous > 0 && settings.time().scheme() == Settings.Scheme.ADAPTIVE) {
      return DampingControl.Choice.of(first, previous);
    }
    double wanted =
        tableau.embedded()
            ? accuracy.defect()
            : Math.max(
                4 * accuracy.defect(),
                FixedStepController.LARGE_SHARE * from.control().timeDefect() * accuracy.size());
    return new DampingControl(accuracy.tolerance(), wanted, from.error())
        .choose(cutoff -> DampingControl.Choice.of(first, cutoff), previous, from.index());
  }

  /** Estimated every 16 steps, and when the cut-off changes while the step is near the limit. */
  private static double stableStep(
      DiracFrenkelSystem system, Position from, Stage first, double cutoff) {
    ControllerState before = from.control();
    if (from.index() % STIFFNESS_INTERVAL == 0
        || (cutoff != before.cutoff() && before.step() > before.stableStep() / 3)) {
      return system
          .clock()
          .time("stability", () -> Stiffness.stableStep(system, from.t(), first, cutoff));
    }
    return before.stableStep() > 0 ? before.stableStep() : Double.POSITIVE_INFINITY;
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
