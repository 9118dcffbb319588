package org.petnn.core.sum;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.petnn.core.field.Factors;
import org.petnn.core.linalg.NativeMemory;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Evolution;
import org.petnn.core.run.Measurement;
import org.petnn.core.run.PhaseClock;
import org.petnn.core.run.RunFailedException;
import org.petnn.core.run.SavedTimes;
import org.petnn.core.run.State;
import org.petnn.core.run.Workers;
import org.petnn.core.space.Magnitude;
import org.petnn.core.sum.dynamics.Discretisation;
import org.petnn.core.sum.dynamics.Dynamics;
import org.petnn.core.sum.dynamics.Invariant;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.core.sum.solve.Projector;
import org.petnn.core.sum.time.Defect;
import org.petnn.core.sum.time.DiracFrenkelSystem;
import org.petnn.core.sum.time.Position;
import org.petnn.core.sum.time.Step;
import org.petnn.core.sum.time.StepFailedException;
import org.petnn.core.sum.time.Stepper;
import org.petnn.core.sum.time.TimeStops;

/** A pETNN run: the initial fit, and then steps whose defects are added to the error budget. */
final class PetnnEvolution implements Evolution {
  private static final Logger LOG = LogManager.getLogger(PetnnEvolution.class);

  private static final double PROBE_TOLERANCE = 1e-5;
  private static final int PROBE_STEPS = 200;

  private final PetnnPlan plan;
  private final Settings settings;
  private final Projector projector;
  private final Stepper stepper;
  private final List<Invariant> invariants;
  private final PhaseClock clock = new PhaseClock();
  private final Map<Integer, DiracFrenkelSystem> systems = new HashMap<>();

  PetnnEvolution(PetnnPlan plan, Workers workers) {
    this.plan = plan;
    this.settings = plan.settings();
    this.projector = new Projector(plan.model().dynamics().inner(), settings.solver(), workers);
    this.stepper =
        new Stepper(settings, plan.model().traits().keepsRank(), plan.growthRate().isPresent());
    this.invariants = plan.invariants();
  }

  @Override
  public State start() {
    return clock.time("fit", () -> new FirstState(plan, system(plan.points())).fit());
  }

  @Override
  public State step(State state) {
    RunMemory memory = RunMemory.from(state.memory(), invariants.size());
    try {
      return step(state, memory);
    } catch (RunFailedException e) {
      throw diagnosed(state, memory, e);
    } catch (StepFailedException e) {
      throw diagnosed(state, memory, new RunFailedException(state.t(), e.reason(), e.remedy()));
    } catch (ArithmeticException e) {
      throw diagnosed(
          state,
          memory,
          new RunFailedException(
              state.t(),
              "the solution blew up: its Gram system is no longer finite.",
              "Use time.scheme: auto, or lower time.step. If that fails too, check that the equation is well-posed."));
    }
  }

  /** The failure, or the blow-up of the true solution that has caused it. */
  private RunFailedException diagnosed(State state, RunMemory memory, RunFailedException failure) {
    if (failure.blowUp()
        || !new DivergenceCheck(plan, system(memory.points())).unsaturated(state)) {
      return failure;
    }
    return memory
        .divergence()
        .blowUp(settings.time(), state.t())
        .or(() -> probe(state))
        .orElse(failure);
  }

  /** A long fixed step passes a blow-up with too short a history. A coarse adaptive run has one. */
  private Optional<RunFailedException> probe(State failed) {
    if (!settings.time().scheme().fixedStep()) {
      return Optional.empty();
    }
    double end =
        Math.min(
            settings.time().end(),
            2 * (failed.t() + Objects.requireNonNull(settings.time().step())));
    Settings coarse =
        Settings.until(end)
            .with(new Settings.Time(end, end, Settings.Scheme.AUTO, null, PROBE_TOLERANCE));
    try (Evolution evolution = PetnnPlan.of(plan.problem(), coarse).begin(projector.workers())) {
      State state = evolution.start();
      while (state.t() < end && state.steps() < PROBE_STEPS) {
        state = evolution.step(state);
      }
      return Optional.empty();
    } catch (RunFailedException e) {
      return Optional.of(e).filter(RunFailedException::blowUp);
    }
  }

  private State step(State state, RunMemory before) {
    double saved = SavedTimes.after(state.t(), settings.time());
    TimeStops.Stretch stretch = plan.stops().after(state.t(), saved);
    double limit = stretch.limit() - stretch.clearance();
    TensorNetwork original = (TensorNetwork) state.solution();
    // No network can follow a blow-up, and a larger one only delays the verdict.
    boolean grows = !new DivergenceCheck(plan, system(before.points())).blowsUp(state, before);
    Refinement refined =
        Refinement.take(
            original,
            before,
            plan,
            grows,
            this::system,
            (from, points) ->
                stepper.advance(
                    system(points),
                    position(state, stretch.clearance(), before, from),
                    limit,
                    stretch.longestStep()));
    TensorNetwork network = refined.from();
    int points = refined.points();
    Step step = refined.step();
    DiracFrenkelSystem system = system(points);
    double t = step.t() == limit ? stretch.limit() : step.t();
    double h = t - state.t();
    Defect defect = step.defect();
    if (points != before.points() || !network.equals(original)) {
      Architecture now = network.architecture();
      LOG.info(
          String.format(
              Locale.ROOT,
              "From t = %.6g: rank %d, hidden %s, %d points an axis.",
              state.t(),
              now.rank(),
              now.hidden(),
              points));
      defect = defect.plus(system.distance(original, network) / h);
    }
    Factors reached = system.evaluateFinely(step.network()).factors();
    Magnitude unit = new Magnitude(1, network.exponent());
    Magnitude size = unit.times(system.inner().components(reached).rms(network.exponent()));
    RunMemory after =
        new RunMemory(
            step.next(),
            points,
            h,
            DivergenceCheck.milestone(state, before),
            refined.futile(),
            unit.times(defect.total()),
            before
                .budget()
                .after(
                    h,
                    defect,
                    unit,
                    size,
                    plan.growthRate(state.t(), t),
                    plan.model().traits().forced(),
                    plan.dampingRate(network.architecture()),
                    !settings.time().scheme().fixedStep()),
            before.divergence().after(settings.time(), state.t(), t, before.budget().size(), size),
            before.invariants());
    boolean nearZero = size.log2() < after.budget().leastSize().log2();
    TensorNetwork next =
        settings.time().scheme().fixedStep() || nearZero
            ? step.network()
            : Rescaling.of(
                step.network(), reached, !Defaults.balanced(plan.model(), settings.update()));
    State result =
        new State(
            t,
            state.steps() + 1,
            state.stages() + refined.stages(),
            t == saved,
            next,
            after.toMemory());
    new DivergenceCheck(plan, system).check(result, after);
    return result;
  }

  @Override
  public Measurement measure(State state) {
    RunMemory memory = RunMemory.from(state.memory(), invariants.size());
    DiracFrenkelSystem system = system(memory.points());
    return clock.time(
        "measure",
        () -> new Meter(plan, system.space().fineGrid(), system.threads()).measure(state, memory));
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

  private Position position(
      State state, double clearance, RunMemory memory, TensorNetwork network) {
    return new Position(
        state.t() + clearance,
        state.steps(),
        network,
        network.architecture().rank() > ((TensorNetwork) state.solution()).architecture().rank(),
        plan.selection(network.architecture()),
        memory.control(),
        memory.invariants(),
        memory.budget().relativeToScale(),
        memory.budget().leastSize().inUnitsOf(network.exponent()));
  }

  private DiracFrenkelSystem system(int points) {
    return systems.computeIfAbsent(
        points,
        n -> {
          Dynamics dynamics = plan.model().dynamics();
          Discretisation space = Discretisation.of(dynamics, plan.coverage().quadrature(), n);
          boolean termwise =
              plan.model().traits().keepsRank()
                  && settings.update().lastLayerOnly()
                  && settings.update().never() != Settings.Never.BIAS
                  && plan.problem().box().dimension() > 2
                  && plan.architecture().rank() > 1;
          return new DiracFrenkelSystem(space, projector, invariants, termwise, clock);
        });
  }
}
