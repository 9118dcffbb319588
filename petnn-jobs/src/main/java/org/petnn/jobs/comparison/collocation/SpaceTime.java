package org.petnn.jobs.comparison.collocation;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Cost;
import org.petnn.core.run.Plan;
import org.petnn.core.sum.network.Architecture;
import org.petnn.jobs.comparison.ComparisonPlan;
import org.petnn.jobs.comparison.Setup;
import org.petnn.jobs.comparison.network.Form;
import org.petnn.jobs.comparison.network.Window;

/** Plans the two methods that train one network of x and t for each window of time. */
public final class SpaceTime {
  /** The value of {@code method} for a dense network. */
  public static final String PINN = "pinn";

  /** The value of {@code method} for a tensor neural network. */
  public static final String TNN = "space-time-tnn";

  private static final List<Integer> PINN_HIDDEN = List.of(40, 40);
  private static final List<Integer> TNN_HIDDEN = List.of(30, 30);
  private static final int TNN_RANK = 6;
  private static final double LONGEST_WINDOW = 0.5;

  private SpaceTime() {}

  /**
   * The physics-informed neural network.
   *
   * @throws InvalidProblemException if the problem cannot be run
   */
  public static Plan pinn(Problem problem, Settings given) {
    Set<String> keys = Set.of("network.hidden", "network.activation", "fit.tolerance", "fit.seed");
    Settings.Network network = given.network();
    List<Integer> hidden = Objects.requireNonNullElse(network.hidden(), PINN_HIDDEN);
    return plan(
        new Setup(PINN, problem, given, keys),
        given.time(),
        Form.SPACE_TIME_DENSE_NETWORK,
        new Architecture(hidden, 1, network.activation()));
  }

  /**
   * The space-time tensor neural network of the paper's Appendix C.
   *
   * @throws InvalidProblemException if the problem cannot be run
   */
  public static Plan tensorNetwork(Problem problem, Settings given) {
    Set<String> keys =
        Set.of("network.rank", "network.hidden", "network.activation", "fit.tolerance", "fit.seed");
    Settings.Network network = given.network();
    return plan(
        new Setup(TNN, problem, given, keys),
        given.time(),
        Form.SPACE_TIME_TENSOR_NETWORK,
        new Architecture(
            Objects.requireNonNullElse(network.hidden(), TNN_HIDDEN),
            Objects.requireNonNullElse(network.rank(), TNN_RANK),
            network.activation()));
  }

  private static Plan plan(Setup setup, Settings.Time time, Form form, Architecture architecture) {
    double window =
        Objects.requireNonNullElse(
            time.step(), time.end() / Math.ceil(time.end() / LONGEST_WINDOW));
    int points = setup.points(32, 10, 7);
    double inside = Math.pow(points, setup.dimension() + 1);
    double rows = inside + SpaceTimeEvolution.atStart(inside);
    int weights = form.ansatz(setup.box(), new Window(0, window), architecture, 1).size();
    double bytes = Collocation.bytes(rows, weights);
    setup.requireRoom(rows * weights, bytes, "Lower quadrature.points or network.hidden");
    Integer rank = form == Form.SPACE_TIME_TENSOR_NETWORK ? architecture.rank() : null;
    Settings settings =
        setup
            .filled(points, window)
            .with(new Settings.Network(rank, architecture.hidden(), architecture.activation()));
    Map<String, String> description = setup.description();
    description.put(
        "network", (rank == null ? "dense" : "rank " + rank) + ", hidden " + architecture.hidden());
    description.put("unknowns", weights + " weights in each window of length " + window);
    description.put("collocation", (int) rows + " points a window");
    description.put(
        "training", "up to " + SpaceTimeEvolution.ITERATIONS + " Gauss–Newton iterations a window");
    double stages = SpaceTimeEvolution.ITERATIONS * Math.ceil(time.end() / window);
    return new ComparisonPlan(
        setup.problem(),
        settings,
        description,
        Target.doubts(setup, points, window / points),
        new Cost(0, Collocation.flops(rows, weights), 1, 0, 1, stages, bytes),
        threads ->
            new SpaceTimeEvolution(setup, settings, form, architecture, (int) inside, threads));
  }
}
