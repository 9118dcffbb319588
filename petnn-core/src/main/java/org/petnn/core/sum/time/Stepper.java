package org.petnn.core.sum.time;

import org.petnn.core.problem.Settings;

/** A scheme with its control. A step depends on its arguments alone. */
public interface Stepper extends AutoCloseable {
  /**
   * One accepted step, which does not pass the limit.
   *
   * @throws StepFailedException if there is none
   */
  Step advance(DiracFrenkelSystem system, Position from, double limit);

  @Override
  void close();

  /**
   * The stepper of {@code time.scheme}.
   *
   * @param keepsRank whether the equation cannot raise the solution's rank
   * @param bounded whether an error bound is wanted
   */
  static Stepper of(Settings settings, boolean keepsRank, boolean bounded) {
    Stepper adaptive = new AdaptiveStepper(settings);
    Stepper projected = new ProjectedStepper(settings.time(), bounded);
    // Refits choose their own damping, and so would override a solver that the user has set.
    boolean ownSolver =
        !settings.solver().equals(new Settings.Solver(Settings.SolverMethod.CHAIN, null));
    return switch (settings.time().scheme()) {
      case EULER, HEUN, RK4 -> new FixedStepper(settings);
      case ADAPTIVE -> adaptive;
      case SPLITTING -> throw new IllegalArgumentException("Splitting needs a train");
      case PROJECTED -> projected;
      case AUTO -> keepsRank || ownSolver ? adaptive : new AutoStepper(adaptive, projected);
    };
  }
}
