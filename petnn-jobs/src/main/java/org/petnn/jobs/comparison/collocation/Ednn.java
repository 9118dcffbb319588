package org.petnn.jobs.comparison.collocation;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Cost;
import org.petnn.core.run.Plan;
import org.petnn.core.run.SavedTimes;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.Embedding;
import org.petnn.core.sum.time.Selection;
import org.petnn.core.sum.time.Tableau;
import org.petnn.jobs.comparison.ComparisonPlan;
import org.petnn.jobs.comparison.Setup;
import org.petnn.jobs.comparison.network.DenseNetwork;

/** Plans the evolutional deep neural network: one dense network of x whose weights move in time. */
public final class Ednn {
  /** The value of {@code method}. */
  public static final String NAME = "ednn";

  private static final Set<String> KEYS =
      Set.of(
          "time.scheme",
          "time.tolerance",
          "network.hidden",
          "network.activation",
          "update.strategy",
          "update.fraction",
          "update.count",
          "update.always",
          "update.never",
          "solver.cutoff",
          "fit.tolerance",
          "fit.seed");

  private static final List<Integer> HIDDEN = List.of(20, 20, 20);
  private static final List<Integer> HIDDEN_IN_A_CUBE = List.of(32, 32, 32, 32);
  private static final double CUTOFF = 1e-12;
  private static final double FRACTION = 1.0 / 3;

  /** For the cost of a run with an adaptive step. */
  private static final double GUESSED_STAGES = 1000;

  private Ednn() {}

  /**
   * Validates a problem and chooses its defaults.
   *
   * @throws InvalidProblemException if it cannot be run
   */
  public static Plan plan(Problem problem, Settings given) {
    Setup setup = new Setup(NAME, problem, given, KEYS);
    Settings.Time time = given.time();
    Double step = time.step();
    if (time.scheme() == Settings.Scheme.PROJECTED) {
      throw setup.refusal("time.scheme", "has no projected scheme", "Choose another");
    } else if (time.scheme().fixedStep() && step == null) {
      throw new InvalidProblemException(
          "time.scheme",
          "This scheme takes a fixed step, and none is given.",
          "Set time.step, or use time.scheme: auto.");
    }
    List<Integer> hidden =
        Objects.requireNonNullElse(
            given.network().hidden(), setup.dimension() < 3 ? HIDDEN : HIDDEN_IN_A_CUBE);
    Architecture architecture = new Architecture(hidden, 1, given.network().activation());
    DenseNetwork shape =
        new DenseNetwork(
            problem.box().axes().stream().map(Embedding::of).toList(), architecture, 1);
    int points = setup.points(256, 24, 11);
    double count = Math.pow(points, setup.dimension());
    double fitted = EdnnFit.DENSITY * count;
    double bytes = Collocation.bytes(fitted, shape.size());
    setup.requireRoom(fitted * shape.size(), bytes, "Lower quadrature.points or network.hidden");
    double cutoff = Objects.requireNonNullElse(given.solver().cutoff(), CUTOFF);
    Settings settings =
        setup
            .filled(points, step)
            .with(new Settings.Network(null, hidden, architecture.activation()))
            .with(filled(given.update(), shape.size()))
            .with(new Settings.Solver(given.solver().method(), cutoff));
    Selection.Pool pool = Selection.pool(shape.layers(), settings.update());
    int updated = pool.required().length + pool.drawn();
    Map<String, String> description = setup.description();
    description.put("network", "dense, hidden " + hidden);
    description.put("unknowns", updated + " of " + shape.size() + " weights in each step");
    description.put("collocation", (int) count + " points");
    double stages =
        step != null && time.scheme().fixedStep()
            ? Tableau.fixed(time.scheme()).stages() * Math.ceil(time.end() / step)
            : GUESSED_STAGES;
    return new ComparisonPlan(
        problem,
        settings,
        description,
        Target.doubts(
            setup, points, Objects.requireNonNullElse(step, SavedTimes.every(given.time()))),
        new Cost(0, Collocation.flops(count, updated), 1, 0, 1, stages, bytes),
        threads -> new EdnnEvolution(setup, settings, architecture, pool, (int) count, threads));
  }

  /** Every weight moves, unless a size or a strategy says otherwise. */
  private static Settings.Update filled(Settings.Update given, int weights) {
    Integer count = given.count();
    if (count != null && count > weights) {
      throw new InvalidProblemException(
          "update.count",
          "The network has only " + weights + " weights, fewer than " + count + ".",
          "Lower update.count, or widen network.hidden.");
    } else if (given.always() == Settings.Always.FIRST_LAYER
        && given.never() == Settings.Never.FIRST_LAYER) {
      throw new InvalidProblemException(
          "update.never",
          "The first layer cannot be updated both always and never.",
          "Change update.always or update.never.");
    }
    boolean sized = count != null || given.fraction() != null;
    Settings.Strategy strategy =
        Objects.requireNonNullElse(
            given.strategy(), sized ? Settings.Strategy.RANDOM : Settings.Strategy.ALL);
    boolean complete = sized || strategy == Settings.Strategy.ALL || given.lastLayerOnly();
    return new Settings.Update(
        strategy,
        complete ? given.fraction() : Double.valueOf(FRACTION),
        count,
        Objects.requireNonNullElse(given.always(), Settings.Always.NONE),
        given.never());
  }
}
