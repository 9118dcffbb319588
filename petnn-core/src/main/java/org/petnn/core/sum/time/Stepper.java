package org.petnn.core.sum.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.petnn.core.problem.Settings;

/**
 * The step loop: a {@link Scheme} proposes, and a {@link StepController} accepts or asks again. A
 * step depends on its arguments alone.
 *
 * <p>{@code time.scheme: auto} steps on the weights while the tangent space holds the velocity.
 * Once the rank begins to grow, the weights' path has a kink at every new term, and the projected
 * scheme takes over for good.
 */
public final class Stepper implements AutoCloseable {

  private final Settings settings;
  private final RungeKutta onWeights;
  private final Scheme projected;
  private final boolean switches;

  /**
   * The stepper of {@code time.scheme}.
   *
   * @param keepsRank whether the equation cannot raise the solution's rank
   * @param bounded whether an error bound is wanted
   */
  public Stepper(Settings settings, boolean keepsRank, boolean bounded) {
    this.settings = settings;
    this.onWeights = new RungeKutta(settings);
    this.projected = new ProjectedRungeKutta(settings.time(), bounded);
    // Refits choose their own damping, and so would override a solver that the user has set.
    boolean ownSolver =
        settings.solver().method() != Settings.SolverMethod.CHAIN
            || settings.solver().cutoff() != null;
    this.switches = settings.time().scheme() == Settings.Scheme.AUTO && !keepsRank && !ownSolver;
  }

  /**
   * One accepted step, which does not pass the limit and is no longer than {@code longest}.
   *
   * @throws StepFailedException if there is none
   */
  public Step advance(DiracFrenkelSystem system, Position from, double limit, double longest) {
    boolean projecting =
        settings.time().scheme() == Settings.Scheme.PROJECTED
            || (switches && (from.control().projecting() || from.enlarged()));
    if (!projecting) {
      Step step = advance(onWeights, system, from, limit, longest);
      DefectSources sources = step.defect().sources();
      if (!switches || sources.rank() <= Math.max(sources.tolerable(), sources.width())) {
        return step;
      }
      onWeights.close();
    }
    return advance(projected, system, from, limit, longest);
  }

  private Step advance(
      Scheme scheme, DiracFrenkelSystem system, Position from, double limit, double longest) {
    Scheme.Origin origin = scheme.at(system, from);
    StepController controller = controller(origin, from, limit, longest);
    List<Scheme.Proposal> proposals = new ArrayList<>();
    for (var request = controller.next(proposals);
        request.isPresent();
        request = controller.next(proposals)) {
      proposals.add(origin.propose(request.get()));
    }
    Scheme.Proposal accepted = controller.accepted(proposals);
    Scheme.Result result = Objects.requireNonNull(accepted.result());
    ControllerState state = controller.state(proposals);
    return new Step(
        accepted.end(),
        result.network(),
        scheme.equals(projected) ? state.projected() : state,
        proposals.stream().mapToInt(Scheme.Proposal::stages).sum(),
        result.defect());
  }

  private StepController controller(
      Scheme.Origin origin, Position from, double limit, double longest) {
    if (!settings.time().scheme().fixedStep()) {
      return new PiController(
          origin.outlook(), from.control(), from.t(), limit, longest, settings.time().end());
    }
    double end = FixedStepController.end(from.t(), Math.min(from.control().step(), longest), limit);
    return new FixedStepController(
        origin.outlook(),
        from.control(),
        from.t(),
        end,
        from.index() == 0,
        settings.solver().cutoff() == null,
        origin::defectAt);
  }

  @Override
  public void close() {
    onWeights.close();
  }
}
