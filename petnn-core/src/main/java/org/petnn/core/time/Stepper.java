package org.petnn.core.time;

import org.petnn.core.linalg.Knob;
import org.petnn.core.problem.Settings;

/** A scheme with its control. A step depends on its arguments alone. */
public interface Stepper extends AutoCloseable {
  /**
   * One accepted step, which does not pass the limit.
   *
   * @throws StepFailedException if there is none
   */
  Step advance(Motion motion, Position from, double limit);

  @Override
  void close();

  /** The stepper of {@code time.scheme}. */
  static Stepper of(Settings settings, Selection selection) {
    return switch (settings.time().scheme()) {
      case EULER, HEUN, RK4 -> new WeightStepper(Tableau.fixed(settings.time().scheme()), settings, selection);
      case ADAPTIVE, AUTO -> new WeightStepper(Knob.of("rk4", 0) > 0 ? Tableau.RK4_PAIR : Tableau.DORMAND_PRINCE, settings, selection);
      case PROJECTED -> new ProjectedStepper(settings.time(), selection);
    };
  }
}
