package org.petnn.core.sum.time;

/**
 * What one step tells the next.
 *
 * @param step the size to try; 0 before the first step, if the user gave none
 * @param cutoff of the solver; 0 before it is first chosen
 * @param lastError for {@link PiController}: the last step's error over what was allowed
 * @param timeDefect for {@link FixedStepController}: the last step's defect from time stepping
 *     alone, relative to the solution
 * @param stableStep the longest stable step, when it was last estimated; 0 if never
 * @param projecting whether the last step was one of the projected scheme
 */
public record ControllerState(
    double step,
    double cutoff,
    double lastError,
    double timeDefect,
    double stableStep,
    boolean projecting) {

  /** Before the first step; the size is 0 if the user gave none. */
  public static ControllerState initial(double step) {
    return new ControllerState(step, 0, 1, 0, 0, false);
  }

  /** After a step of the projected scheme. */
  ControllerState projected() {
    return new ControllerState(step, cutoff, lastError, timeDefect, 0, true);
  }
}
