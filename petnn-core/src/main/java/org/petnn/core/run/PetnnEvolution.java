package org.petnn.core.run;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.petnn.core.dynamics.Discretisation;
import org.petnn.core.dynamics.Dynamics;
import org.petnn.core.dynamics.Invariant;
import org.petnn.core.field.Factors;
import org.petnn.core.field.Field;
import org.petnn.core.field.Train;
import org.petnn.core.fit.InitialFit;
import org.petnn.core.gram.Components;
import org.petnn.core.gram.Workers;
import org.petnn.core.linalg.NativeMemory;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.network.ParameterSubset;
import org.petnn.core.network.TensorNetwork;
import org.petnn.core.problem.Settings;
import org.petnn.core.solve.Projector;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;
import org.petnn.core.time.Control;
import org.petnn.core.time.Defect;
import org.petnn.core.time.Motion;
import org.petnn.core.time.PhaseClock;
import org.petnn.core.time.Position;
import org.petnn.core.time.Selection;
import org.petnn.core.time.Step;
import org.petnn.core.time.StepFailedException;
import org.petnn.core.time.Stepper;

/** A pETNN run: the initial fit, then steps whose defects are added to the error budget. */
final class PetnnEvolution implements Evolution {
  private static final Logger LOG = LogManager.getLogger(PetnnEvolution.class);

  /** The most weights of an axis that the whole-network fit moves, unless a step moves more. */
  private static final int FIT_WEIGHTS = 700;

  private final PetnnPlan plan;
  private final Settings settings;
  private final Projector projector;
  private final Stepper stepper;
  private final List<Invariant> invariants;
  private final PhaseClock clock = new PhaseClock();
  private final Map<Integer, Motion> motions = new HashMap<>();

  PetnnEvolution(PetnnPlan plan, Workers workers) {
    this.plan = plan;
    this.settings = plan.settings();
    this.projector = new Projector(plan.model().dynamics().inner(), settings.solver().method(), workers);
    this.stepper = Stepper.of(settings, plan.selection());
    this.invariants = plan.invariants();
  }

  @Override
  public State start() {
    return clock.time("fit", this::fit);
  }

  @Override
  public State step(State state) {
    TensorNetwork network = (TensorNetwork) state.solution();
    Progress before = Progress.from(state.memory(), invariants.size());
    Position from =
        new Position(
            state.t(), state.steps(), network, before.control(), before.invariants(), before.budget().relative());
    double limit = SavedTimes.after(state.t(), settings.time());
    int points = before.points();
    Step step = advance(points, from, limit);
    long stages = step.stages();
    while (points < plan.mostPoints() && aliased(step.defect())) {
      points = Math.min(plan.mostPoints(), (points * 4 / 3 + 7) / 8 * 8);
      LOG.info("At t = {} the quadrature grows to {} points an axis", state.t(), points);
      step = advance(points, from, limit);
      stages += step.stages();
    }

    double h = step.t() - state.t();
    Magnitude unit = new Magnitude(1, network.exponent());
    Factors reached = finely(step.network(), points);
    ErrorBudget budget =
        before.budget().after(h, step.defect(), unit, size(reached), plan.growth(), plan.model().traits().forced());
    Progress after =
        new Progress(step.next(), points, h, unit.times(step.defect().total()), budget, before.invariants());
    TensorNetwork next = settings.time().scheme().fixedStep() ? step.network() : Rescaling.of(step.network(), reached);
    return new State(step.t(), state.steps() + 1, state.stages() + stages, step.t() == limit, next, after.toMemory());
  }

  @Override
  public Measurement measure(State state) {
    Progress progress = Progress.from(state.memory(), invariants.size());
    Grid grid = motion(progress.points()).space().fineGrid();
    return clock.time("measure", () -> new Meter(plan, grid, threads()).measure(state, progress));
  }

  @Override
  public Map<String, Double> phaseSeconds() {
    return clock.seconds();
  }

  @Override
  public void close() {
    stepper.close();
    NativeMemory.trim();
  }

  private State fit() {
    Model model = plan.model();
    Box box = plan.problem().box();
    int points = plan.points();
    Grid grid = motion(points).space().fineGrid();
    Field initial = model.unknown(plan.fields().initial(grid));
    TensorNetwork network =
        new InitialFit(plan.architecture(), projector, settings.fitTolerance(), settings.seed())
            .fit(initial, model.components(initial), hint(grid), fitSubset());

    // A third quadrature: the fit has seen the second.
    Grid check = Discretisation.grid(box, settings.quadrature().rule(), Discretisation.finer(points) + 7);
    Components wanted = model.components(model.unknown(plan.fields().initial(check)));
    Factors u = network.evaluate(check, projector.inner().orders(), threads()).factors();
    Magnitude unit = new Magnitude(1, u.exponent());
    Magnitude error = unit.times(wanted.minus(projector.inner().components(u)).rms(u.exponent()));
    Factors fine = finely(network, points);
    Progress progress =
        new Progress(
            new Control(Objects.requireNonNullElse(settings.time().step(), 0.0), 0, 1, 0),
            points,
            0,
            Magnitude.ZERO,
            ErrorBudget.afterFit(error, unit.times(wanted.rms(u.exponent()))),
            invariants.stream().map(invariant -> invariant.value(fine)).toList());
    return new State(0, 0, 0, true, network, progress.toMemory());
  }

  /** What a solution that starts from zero will look like: its source, or failing that a constant. */
  private Field hint(Grid grid) {
    double end = settings.time().end();
    Field source = plan.model().source(0, grid).plus(plan.model().source(end / Math.E, grid));
    if (!source.rms().isZero()) {
      return source.times(Math.min(1, end) / 2);
    }
    double[][][] ones = new double[grid.dimension()][1][];
    Arrays.setAll(ones, axis -> new double[][] {Vectors.filled(grid.rule(axis).size(), 1)});
    return Field.of(grid, Train.canonical(ones, Magnitude.ONE));
  }

  private ParameterSubset fitSubset() {
    int count = Math.max(plan.selection().size(0), Math.min(FIT_WEIGHTS, 20 * FIT_WEIGHTS / plan.problem().box().dimension()));
    var update =
        new Settings.Update(Settings.Strategy.FIXED, null, count, Settings.Always.LAST_LAYER, Settings.Never.NONE);
    return new Selection(plan.problem().box(), plan.architecture(), update, settings.seed()).at(0);
  }

  private Step advance(int points, Position from, double limit) {
    try {
      return stepper.advance(motion(points), from, limit);
    } catch (StepFailedException e) {
      throw new RunFailedException(from.t(), e.reason(), e.remedy());
    } catch (ArithmeticException e) {
      throw new RunFailedException(
          from.t(),
          "the solution blew up: its Gram system is no longer finite.",
          "Use time.scheme: auto, or lower time.step. If that fails too, check that the equation is well-posed.");
    }
  }

  /** Whether the finer quadrature shows a defect that matters, and that the stages cannot see. */
  private static boolean aliased(Defect defect) {
    return defect.aliasing() > Math.max(defect.wanted(), defect.tangent());
  }

  private Motion motion(int points) {
    return motions.computeIfAbsent(
        points,
        n -> {
          Dynamics dynamics = plan.model().dynamics();
          Discretisation space = Discretisation.of(dynamics, plan.problem().box(), settings.quadrature().rule(), n);
          return new Motion(dynamics, space, projector, invariants, clock);
        });
  }

  private Factors finely(TensorNetwork network, int points) {
    return network.evaluate(motion(points).space().fineGrid(), projector.inner().orders(), threads()).factors();
  }

  private Magnitude size(Factors u) {
    return new Magnitude(projector.inner().components(u).rms(u.exponent()), u.exponent());
  }

  private Threads threads() {
    return projector.workers().threads();
  }
}
