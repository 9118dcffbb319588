package org.petnn.core.time;

import org.petnn.core.gram.Components;
import org.petnn.core.linalg.Knob;
import org.petnn.core.network.Evaluation;
import org.petnn.core.problem.Settings;

/**
 * What the tolerance asks of a step, in the network's units.
 *
 * @param size ‖u‖
 * @param speed ‖N(u)‖
 * @param defect the defect that would add up to the tolerance over the run
 */
record Accuracy(double tolerance, double size, double speed, double defect) {
  /**
   * The solver resolves a velocity to about seven digits at best. So a long run has its tolerance
   * for each stretch in which the solution changes by this many times its size.
   */
  private static final double TURNOVERS = Knob.of("turn", 10);

  static Accuracy at(Motion motion, Evaluation u, Components rate, Settings.Time time) {
    int unit = u.network().exponent();
    double size = motion.inner().components(u.factors()).rms(unit);
    double speed = rate.rms(unit);
    if (!Double.isFinite(size + speed)) {
      throw new StepFailedException(
          "the equation's right-hand side is not finite.",
          "Look for a division by zero, or the log or root of a negative number.");
    }
    // A solution that starts from rest has only the network's unit to measure by.
    double scale = size + speed > 0 ? Math.max(size / time.end(), speed / TURNOVERS) : 1 / time.end();
    return new Accuracy(time.tolerance(), size, speed, time.tolerance() * scale);
  }

  /**
   * The error that a step may have. It need not be far below what the tangent space loses anyway,
   * and a small allowance for each step gets through the singular start of a new rank term.
   */
  double allowed(double step, double tangentDefect) {
    return step * Math.max(Knob.of("kappa", 3) * defect, Knob.of("kd", 0.03) * tangentDefect) + Knob.of("floor", 0.01) * tolerance * size;
  }
}
