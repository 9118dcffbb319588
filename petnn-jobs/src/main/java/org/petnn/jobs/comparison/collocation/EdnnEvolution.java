package org.petnn.jobs.comparison.collocation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.NativeMemory;
import org.petnn.core.linalg.NormalEquations;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Evolution;
import org.petnn.core.run.Measurement;
import org.petnn.core.run.PhaseClock;
import org.petnn.core.run.RunFailedException;
import org.petnn.core.run.SavedTimes;
import org.petnn.core.run.State;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.Seeds;
import org.petnn.core.sum.time.RungeKuttaStep;
import org.petnn.core.sum.time.Selection;
import org.petnn.core.sum.time.Tableau;
import org.petnn.jobs.comparison.Setup;
import org.petnn.jobs.comparison.network.Ansatz;
import org.petnn.jobs.comparison.network.Derivatives;
import org.petnn.jobs.comparison.network.Form;
import org.petnn.jobs.comparison.network.NetworkSolution;
import org.petnn.jobs.comparison.network.Points;
import org.petnn.jobs.comparison.network.Window;

/**
 * An EDNN run. At each stage the velocity v of the chosen weights minimises ‖J v − N(u)‖² + λ‖v‖²
 * at the collocation points, where J is the derivative of u in those weights.
 */
final class EdnnEvolution implements Evolution {
  /**
   * The first adaptive step, and the shortest before giving up, as shares of the saved interval.
   */
  private static final double FIRST_STEP = 0.01;

  private static final double LEAST_STEP = 1e-6;

  /** The share of a step over which u_t is a central difference along the weights' path. */
  private static final double NUDGE = 1e-3;

  private static final String REMEDY =
      "Raise quadrature.points, network.hidden or the share of updated weights, or shorten a fixed"
          + " time.step.";

  private final Setup setup;
  private final Settings settings;
  private final Architecture architecture;
  private final Selection.Pool pool;
  private final Threads threads;
  private final Tableau tableau;
  private final Derivatives derivatives;
  private final Points points;
  private final Points checks;
  private final PhaseClock clock = new PhaseClock();

  EdnnEvolution(
      Setup setup,
      Settings settings,
      Architecture architecture,
      Selection.Pool pool,
      int count,
      Threads threads) {
    this.setup = setup;
    this.settings = settings;
    this.architecture = architecture;
    this.pool = pool;
    this.threads = threads;
    Settings.Scheme scheme = settings.time().scheme();
    this.tableau = scheme.fixedStep() ? Tableau.fixed(scheme) : Tableau.DORMAND_PRINCE;
    this.derivatives = new Derivatives(setup.dimension(), setup.equation().derivativesUsed());
    this.points = Lattice.in(setup.box(), count);
    this.checks = Lattice.in(setup.box(), count + 1);
  }

  @Override
  public State start() {
    return clock.time("fit", this::fit);
  }

  private State fit() {
    Target initial = Target.initial(setup);
    Points dense = Lattice.in(setup.box(), EdnnFit.DENSITY * points.size());
    double scale = Target.scale(initial.at(dense));
    Window none = new Window(0, 0);
    Ansatz ansatz = Form.DENSE_NETWORK.ansatz(setup.box(), none, architecture, scale);
    double[] weights =
        new EdnnFit(ansatz, initial, scale, settings.fit().tolerance(), threads)
            .weights(ansatz.randomWeights(Seeds.of(settings.fitSeed())), points, dense);
    NetworkSolution solution =
        new NetworkSolution(Form.DENSE_NETWORK, setup.box(), none, architecture, scale, weights, 0);
    double error = initial.distance(solution, checks);
    double step = Objects.requireNonNullElse(settings.time().step(), FIRST_STEP * savedInterval());
    return new State(
        0, 0, 0, true, solution, new ErrorEstimate(error / scale, 0, 0, error, step).toMemory());
  }

  @Override
  public State step(State state) {
    NetworkSolution solution = (NetworkSolution) state.solution();
    ErrorEstimate tally = ErrorEstimate.of(state);
    double t = state.t();
    double limit = SavedTimes.after(t, settings.time());
    boolean redrawn = settings.update().strategy() == Settings.Strategy.RANDOM;
    int[] chosen = pool.draw(Seeds.of(settings.seed(), redrawn ? state.steps() : 0, 0));

    double wanted = tally.nextStep();
    for (long stages = state.stages() + tableau.stages(); ; stages += tableau.stages()) {
      double to = RungeKuttaStep.evenEnd(t, wanted, limit);
      RungeKuttaStep step =
          RungeKuttaStep.of(
              tableau,
              t,
              to,
              solution.weights(),
              (time, weights) -> velocity(solution, time, weights, chosen));
      NetworkSolution next = solution.with(step.at(1)[0], to);
      double excess = tableau.embedded() ? excess(next, step) : 0;
      if (tableau.embedded()) {
        double factor = 0.85 * Math.pow(excess, -1.0 / tableau.order());
        wanted = (to - t) * (factor > 0.2 ? Math.min(3, factor) : 0.2);
      }
      if (excess <= 1) {
        double defect = clock.time("defect", () -> defect(solution, step, t, to - t));
        if (!Double.isFinite(defect)) {
          throw new RunFailedException(
              t,
              "the solution blew up.",
              "Use time.scheme: auto, lower time.step or raise solver.cutoff.");
        }
        ErrorEstimate after = tally.after(to - t, 0, defect, wanted);
        return new State(to, state.steps() + 1, stages, to == limit, next, after.toMemory());
      } else if (wanted < LEAST_STEP * savedInterval()) {
        throw new RunFailedException(
            t,
            "no step is short enough for time.tolerance.",
            "Raise it or solver.cutoff, and check that the equation is well-posed.");
      }
    }
  }

  /** Zero for the weights that were not chosen, and NaN where N(u) or J is not finite. */
  private double[] velocity(NetworkSolution solution, double t, double[] weights, int[] chosen) {
    Ansatz ansatz = solution.ansatz();
    double unit = 1 / solution.scale();
    double[] rate = clock.time("right-hand side", () -> rightHandSide(ansatz, weights, t, points));
    Collocation values =
        new Collocation(ansatz, Condition.Values.of(points, rate, unit), threads, chosen);
    double cutoff = Objects.requireNonNull(settings.solver().cutoff());
    try (Matrix jacobian = clock.time("assemble", () -> values.jacobian(weights));
        NormalEquations ridge = clock.time("assemble", () -> new NormalEquations(jacobian));
        Matrix right = Matrix.ofColumns(Vectors.scaled(unit / Math.sqrt(rate.length), rate))) {
      return values.spread(clock.time("solve", () -> ridge.solve(right, cutoff)[0]));
    } catch (ArithmeticException e) {
      return Vectors.filled(weights.length, Double.NaN);
    }
  }

  private double[] rightHandSide(Ansatz ansatz, double[] weights, double t, Points at) {
    List<Points> batches = at.batches();
    List<double[]> parts =
        threads.map(
            batches.size(),
            n -> {
              double[][] x = batches.get(n).coordinates();
              Ansatz.Jet u = ansatz.evaluate(weights, x, derivatives);
              return setup.equation().at(t, x, orders -> u.derivative(derivatives.indexOf(orders)));
            });
    return parts.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /** The two schemes' relative distance, as functions, over the tolerance. */
  private double excess(NetworkSolution next, RungeKuttaStep step) {
    double[] u = points.values(next.ansatz(), next.weights());
    double[] other =
        points.values(
            next.ansatz(), Vectors.sum(next.weights(), -step.length(), step.errorRate()[0]));
    return Target.rms(Vectors.sum(u, -1, other)) / Target.scale(u) / settings.time().tolerance();
  }

  /** The root mean square of u_t − N(u) in the middle of the step, off the collocation points. */
  private double defect(NetworkSolution solution, RungeKuttaStep step, double t, double h) {
    Ansatz ansatz = solution.ansatz();
    double[] change =
        Vectors.sum(
            checks.values(ansatz, step.at(0.5 + NUDGE)[0]),
            -1,
            checks.values(ansatz, step.at(0.5 - NUDGE)[0]));
    double[] rate = rightHandSide(ansatz, step.at(0.5)[0], t + h / 2, checks);
    return Target.rms(Vectors.sum(rate, -1 / (2 * NUDGE * h), change));
  }

  private double savedInterval() {
    return Objects.requireNonNull(settings.time().saveEvery());
  }

  @Override
  public Measurement measure(State state) {
    return clock.time("measure", () -> ErrorEstimate.of(state).measure(setup, state, REMEDY));
  }

  @Override
  public Map<String, Double> phaseSeconds() {
    return clock.seconds();
  }

  @Override
  public void close() {
    NativeMemory.trim();
  }
}
