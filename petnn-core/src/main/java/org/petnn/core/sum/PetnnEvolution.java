package org.petnn.core.sum;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

/** A pETNN run: the initial fit, and then steps whose defects are added to the error budget. */
final class PetnnEvolution implements Evolution {
  private static final Logger LOG = LogManager.getLogger(PetnnEvolution.class);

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
        Stepper.of(settings, plan.model().traits().keepsRank(), plan.growthRate().isPresent());
    this.invariants = plan.invariants();
  }

  @Override
  public State start() {
    return clock.time("fit", () -> new FirstState(plan, system(plan.points())).fit());
  }

  @Override
  public State step(State state) {
    try {
      return step(state, RunMemory.from(state.memory(), invariants.size()));
    } catch (StepFailedException e) {
      throw new RunFailedException(state.t(), e.reason(), e.remedy());
    } catch (ArithmeticException e) {
      throw new RunFailedException(
          state.t(),
          "the solution blew up: its Gram system is no longer finite.",
          "Use time.scheme: auto, or lower time.step. If that fails too, check that the equation is well-posed.");
    }
  }

  private State step(State state, RunMemory before) {
    DivergenceCheck.check(state, before, plan);
    double limit = SavedTimes.after(state.t(), settings.time());
    TensorNetwork original = (TensorNetwork) state.solution();
    Refinement stride =
        Refinement.take(
            original,
            before,
            plan,
            this::system,
            (from, points) ->
                stepper.advance(system(points), position(state, before, from), limit));
    TensorNetwork network = stride.from();
    int points = stride.points();
    Step step = stride.step();
    DiracFrenkelSystem system = system(points);
    double h = step.t() - state.t();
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
            stride.futile(),
            unit.times(defect.total()),
            before
                .budget()
                .after(h, defect, unit, size, plan.growthRate(), plan.model().traits().forced()),
            before.invariants());
    boolean nearZero = size.log2() < after.budget().leastSize().log2();
    TensorNetwork next =
        settings.time().scheme().fixedStep() || nearZero
            ? step.network()
            : Rescaling.of(
                step.network(), reached, !Defaults.balanced(plan.model(), settings.update()));
    return new State(
        step.t(),
        state.steps() + 1,
        state.stages() + stride.stages(),
        step.t() == limit,
        next,
        after.toMemory());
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

  private Position position(State state, RunMemory memory, TensorNetwork network) {
    return new Position(
        state.t(),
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
          Discretisation space =
              Discretisation.of(dynamics, plan.problem().box(), settings.quadrature().rule(), n);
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
