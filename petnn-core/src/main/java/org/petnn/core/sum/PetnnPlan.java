package org.petnn.core.sum;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.petnn.core.expression.Expression;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Settings;
import org.petnn.core.problem.Source;
import org.petnn.core.run.Cost;
import org.petnn.core.run.Evolution;
import org.petnn.core.run.Plan;
import org.petnn.core.run.SolutionFields;
import org.petnn.core.run.Workers;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.sum.dynamics.Discretisation;
import org.petnn.core.sum.dynamics.Invariant;
import org.petnn.core.sum.fit.FeatureStyle;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.time.Selection;

/** A problem made ready for the pETNN method. */
public final class PetnnPlan implements Plan {
  private static final int PROBE_POINTS = 97;
  private static final int MOST_POINTS = 2048;

  private final Problem problem;
  private final Settings settings;
  private final SolutionFields fields;
  private final Model model;
  private final Architecture architecture;
  private final Map<String, Expression> observables = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final int points;
  private final OptionalDouble growth;

  private PetnnPlan(Problem problem, Settings given) {
    this.problem = problem;
    Box box = problem.box();
    SettingsCheck.before(problem, given, MOST_POINTS);
    this.fields = new SolutionFields(problem);
    Settings.QuadratureRule rule = given.quadrature().rule();
    Grid probe = Discretisation.grid(box, rule, PROBE_POINTS);
    this.model = Model.of(problem, fields, probe, given.time().end());
    problem
        .observables()
        .forEach(
            (name, text) ->
                observables.put(name, fields.scope().observable("observables." + name, text)));
    invariants();

    Survey survey = new Survey(box, given, fields, model);
    Grid grid = survey.grid();
    this.settings = Defaults.fill(given, model.traits(), survey);
    this.architecture =
        new Architecture(
            Objects.requireNonNull(settings.network().hidden()),
            Objects.requireNonNull(settings.network().rank()),
            settings.network().activation());
    SettingsCheck.after(box, settings, architecture);
    this.points =
        Objects.requireNonNullElse(
            given.quadrature().points(), Defaults.points(architecture, grid.rule(0).size()));
    Double stated = problem.growth();
    this.growth = stated != null ? OptionalDouble.of(stated) : model.growth(grid);
    warnings.addAll(model.doubts());
    if (problem.initial() instanceof Source.Formula) {
      BoundaryCheck.of(fields::initial, grid).ifPresent(warnings::add);
    }
  }

  /**
   * Validates a problem and chooses its defaults.
   *
   * @throws InvalidProblemException if it cannot be run
   */
  public static Plan of(Problem problem, Settings settings) {
    return new PetnnPlan(problem, settings);
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public Map<String, String> description() {
    Box box = problem.box();
    long weights = box.axes().stream().mapToLong(architecture::size).sum();
    long updated =
        IntStream.range(0, box.dimension()).mapToLong(selection(architecture)::size).sum();
    Map<String, String> lines = new LinkedHashMap<>();
    lines.put("equation", model.toString());
    Settings.Grow grow = Objects.requireNonNull(settings.network().grow());
    lines.put(
        "network",
        "rank "
            + architecture.rank()
            + (grow.rank() ? " (more if needed)" : "")
            + ", hidden "
            + architecture.hidden()
            + (grow.hidden() ? " (wider if needed)" : ""));
    lines.put("unknowns", updated + " of " + weights + " weights in each step");
    lines.put(
        "quadrature",
        points
            + " points an axis"
            + (settings.quadrature().points() == null ? ", more if needed" : ""));
    lines.put(
        "error bound",
        growth.isPresent()
            ? String.format(Locale.ROOT, "with mu = %.4g", growth.getAsDouble() + 0.0)
            : "none, as no mu is known; the defect is reported");
    return lines;
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public Cost cost() {
    return cost(architecture);
  }

  Cost cost(Architecture of) {
    int needed = Math.min(mostPoints(), Defaults.points(of, points));
    return CostModel.of(
        problem.box(), settings, of, selection(of), Math.max(points, needed), model);
  }

  @Override
  public Evolution begin(Workers workers) {
    return new PetnnEvolution(this, workers);
  }

  SolutionFields fields() {
    return fields;
  }

  Model model() {
    return model;
  }

  Architecture architecture() {
    return architecture;
  }

  Selection selection(Architecture of) {
    return new Selection(problem.box(), of, settings.update(), settings.seed());
  }

  Map<String, Expression> observables() {
    return observables;
  }

  FeatureStyle featureStyle() {
    return Defaults.featureStyle(model, settings.update());
  }

  int points() {
    return points;
  }

  int mostPoints() {
    Integer given = settings.quadrature().points();
    boolean fullGrid = !model.traits().linear() || Double.isInfinite(model.edges(1));
    return given != null ? given : Defaults.mostPoints(problem.box().dimension(), fullGrid);
  }

  /** μ of the error bound. */
  OptionalDouble growthRate() {
    return growth;
  }

  /** New objects, since they cache. */
  List<Invariant> invariants() {
    List<Invariant> invariants = new ArrayList<>();
    for (String name : problem.conserve()) {
      Expression observable = observables.get(name);
      if (observable == null) {
        throw new InvalidProblemException(
            "conserve", "'" + name + "' is not an observable.", "Define it under observables.");
      }
      Optional<Expression> variation = observable.variation();
      if (variation.isEmpty() || observable.dependsOnTime() || model instanceof Model.Flow) {
        throw new InvalidProblemException(
            "conserve",
            "'" + name + "' cannot be held constant.",
            "Conserve an integral(f) whose f depends on x and u but not on t or derivatives, in an"
                + " equation other than navier-stokes.");
      }
      invariants.add(new Invariant(observable, variation.get()));
    }
    return invariants;
  }
}
