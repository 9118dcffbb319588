package org.petnn.core.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.petnn.core.dynamics.Discretisation;
import org.petnn.core.dynamics.Invariant;
import org.petnn.core.expression.Expression;
import org.petnn.core.field.Field;
import org.petnn.core.fit.CanonicalFit;
import org.petnn.core.fit.Widths;
import org.petnn.core.gram.Workers;
import org.petnn.core.linalg.Threads;
import org.petnn.core.network.Architecture;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Settings;
import org.petnn.core.problem.Source;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;
import org.petnn.core.time.Selection;

/** A problem made ready for the pETNN method. */
public final class PetnnPlan implements Plan {
  private static final int FIRST_POINTS = 32;
  private static final int MOST_POINTS = 2048;

  private final Problem problem;
  private final Settings settings;
  private final SolutionFields fields;
  private final Model model;
  private final Architecture architecture;
  private final Selection selection;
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
    Grid probe = Discretisation.grid(box, rule, Discretisation.finer(2 * FIRST_POINTS));
    this.model = Model.of(problem, fields.plainScope(), probe, given.time().end());
    problem
        .observables()
        .forEach((name, text) -> observables.put(name, fields.scope().observable("observables." + name, text)));
    invariants();

    int resolving = resolvingPoints(given);
    Grid grid = Discretisation.grid(box, rule, resolving);
    Field initial = model.unknown(fields.initial(grid));
    double evidentRank = new CanonicalFit(initial, given.fitTolerance(), Threads.SERIAL).evidentRank();
    this.settings = Defaults.fill(given, box, model.traits(), evidentRank, neededWidth(given, resolving));
    this.architecture =
        new Architecture(
            Objects.requireNonNull(settings.network().hidden()),
            Objects.requireNonNull(settings.network().rank()),
            settings.network().activation());
    this.selection = new Selection(box, architecture, settings.update(), settings.seed());
    SettingsCheck.after(box, settings, architecture, selection);
    this.points =
        Objects.requireNonNullElse(given.quadrature().points(), Defaults.points(architecture, resolving));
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
    long updated = IntStream.range(0, box.dimension()).mapToLong(selection::size).sum();
    Map<String, String> lines = new LinkedHashMap<>();
    lines.put("equation", model.toString());
    lines.put("network", "rank " + architecture.rank() + ", hidden " + architecture.hidden());
    lines.put("unknowns", updated + " of " + weights + " weights in each step");
    lines.put(
        "quadrature",
        points + " points an axis" + (settings.quadrature().points() == null ? ", more if needed" : ""));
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
    return CostModel.of(problem.box(), settings, architecture, selection, points, model);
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

  Selection selection() {
    return selection;
  }

  Map<String, Expression> observables() {
    return observables;
  }

  int points() {
    return points;
  }

  int mostPoints() {
    Integer given = settings.quadrature().points();
    boolean fullGrid = Double.isInfinite(model.edges(architecture.rank()));
    return given != null ? given : Defaults.mostPoints(problem.box().dimension(), fullGrid);
  }

  OptionalDouble growth() {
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

  /** The points at which the norms of the initial condition and of the source have converged. */
  private int resolvingPoints(Settings given) {
    double end = given.time().end();
    List<Function<Grid, Field>> inputs =
        List.of(
            grid -> finite("initial", fields.initial(grid)),
            grid -> finite("equation", model.source(end / 3, grid)));
    int most = Defaults.mostPoints(problem.box().dimension(), true) / 2;
    int found = FIRST_POINTS;
    for (Function<Grid, Field> input : inputs) {
      IntFunction<Magnitude> norm =
          n -> input.apply(Discretisation.grid(problem.box(), given.quadrature().rule(), n)).rms();
      while (found < most && differ(norm.apply(found), norm.apply(Discretisation.finer(found)))) {
        found = Math.min(most, (found * 5 / 4 + 7) / 8 * 8);
      }
    }
    return found;
  }

  /** The hidden width that the initial condition and the source need. */
  private int neededWidth(Settings given, int resolving) {
    if (given.network().hidden() != null) {
      return 0;
    }
    int most = Defaults.mostPoints(problem.box().dimension(), true);
    int fine = Math.min(most, 4 * resolving) | 1;
    Grid grid = Discretisation.grid(problem.box(), given.quadrature().rule(), fine);
    return Stream.of(model.unknown(fields.initial(grid)), model.source(given.time().end() / 3, grid))
        .mapToInt(field -> Widths.needed(field, given.network().activation(), given.fitTolerance() / 30))
        .max()
        .orElseThrow();
  }

  private static boolean differ(Magnitude a, Magnitude b) {
    return !a.equals(b) && !(Math.abs(a.over(b).toDouble() - 1) < 1e-11);
  }

  private static Field finite(String key, Field field) {
    if (!field.rms().isFinite()) {
      throw new InvalidProblemException(
          key,
          "The formula is not finite everywhere in the domain.",
          "Look for a division by zero, an overflow, or the log or root of a negative number.");
    }
    return field;
  }
}
