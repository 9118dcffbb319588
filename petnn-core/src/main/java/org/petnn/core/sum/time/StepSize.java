package org.petnn.core.sum.time;

/** The size of steps: fixed, or from a proportional-integral controller of their error. */
final class StepSize {
  private static final double SAFETY = 0.9;
  private static final double SLACK = 1e-9;

  private StepSize() {}

  /** The end of a fixed step: the limit itself, if rounding alone would fall short of it. */
  static double fixedEnd(double t, double step, double limit) {
    return t + step * (1 + 1e-6) >= limit ? limit : t + step;
  }

  /** The end of the first of equal steps to the limit, none longer than the given one. */
  static double evenEnd(double t, double step, double limit) {
    double count = Math.ceil((limit - t) / step - SLACK);
    return count <= 1 ? limit : t + (limit - t) / count;
  }

  /** A cautious first step. A defect at the start means that rank terms are about to be born. */
  static double first(Accuracy accuracy, double tangentDefect, double end) {
    double scale = accuracy.size();
    double smooth = Math.min(end / 100, 0.02 * scale / accuracy.speed());
    return Math.min(smooth, Math.max(1e-6 * smooth, accuracy.tolerance() * scale / tangentDefect));
  }

  /**
   * The step to try after an accepted one. A step that a saved time cut short says little against a
   * longer one.
   *
   * @param error over what was allowed
   * @param order of the error estimate
   */
  static double next(
      double tried, double taken, double error, ControllerState last, int attempts, int order) {
    double factor =
        SAFETY
            * Math.pow(error, -0.85 / order)
            * Math.pow(Math.max(last.lastError(), 1e-2), 0.2 / order);
    double next = taken * Math.max(0.3, Math.min(attempts > 1 ? 1 : 3, factor));
    return factor > 1 ? Math.max(next, tried) : next;
  }

  static double afterRejecting(double error, int order) {
    return Double.isNaN(error)
        ? 0.2
        : Math.max(0.2, Math.min(0.8, SAFETY * Math.pow(error, -1.0 / order)));
  }

  static void requireProgress(double step, double end) {
    if (!(step > 1e-13 * end)) {
      throw new StepFailedException(
          "no step is small enough to be accurate.",
          "The solution may blow up or form a shock here, or the equation may be ill-posed. If it"
              + " is smooth, raise network.hidden or time.tolerance, or try time.scheme: projected.");
    }
  }
}
