package org.petnn.core.sum;

import java.util.Locale;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.State;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.core.sum.time.StepFailedException;

/** Ends a run that can no longer give a result: one that has lost its solution, or that crawls. */
final class DivergenceCheck {
  /** The relative defect, added up over time, at which nothing is left of the solution. */
  private static final double LOST = 10;

  /** An adaptive run is judged on the progress of so many steps. */
  private static final int STRETCH = 200;

  private static final double MOST_STEPS = 5e6;

  private DivergenceCheck() {}

  /** The time at which the current stretch of steps began. */
  static double milestone(State state, RunMemory memory) {
    return state.steps() % STRETCH == 0 ? state.t() : memory.milestone();
  }

  static void check(State state, RunMemory memory, PetnnPlan plan) {
    Settings.Time time = plan.settings().time();
    Architecture architecture = ((TensorNetwork) state.solution()).architecture();
    if (memory.budget().added() > LOST) {
      throw new StepFailedException(
          "the defect has added up to more than the solution, so no digit of it can be trusted:",
          AccuracyWarnings.advice(plan, architecture, memory.budget())
              + " Or the true solution blows up.");
    }
    double pace = (state.t() - memory.milestone()) / STRETCH;
    if (!time.scheme().fixedStep()
        && state.steps() > 0
        && state.steps() % STRETCH == 0
        && time.end() - state.t() > MOST_STEPS * pace) {
      throw new StepFailedException(
          String.format(
              Locale.ROOT, "the steps have shrunk to %.1e, and millions would remain.", pace),
          "The solution may blow up or form a shock here, or the equation may be ill-posed or too"
              + " stiff for an explicit scheme. End sooner, add diffusion, or raise time.tolerance.");
    }
  }
}
