package org.petnn.core.train;

import java.util.List;
import org.petnn.core.expression.analysis.Partition;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.SavedTimes;

/**
 * Chooses the length of each step and its share of the tolerance.
 *
 * @param pieces of time on which the formulas are smooth, with the degree that they need
 * @param stages of the scheme whose error is estimated
 */
record StepController(Settings.Time time, List<Partition.Piece> pieces, int stages) {
  /**
   * The errors of the steps partly cancel and decay, so together they may be this many tolerances.
   */
  private static final double BUDGET = 4;

  private static final double LEAST_SHARE = 0.01;
  private static final double MOST_SHARE = 0.5;
  private static final double SAFETY = 0.85;
  private static final double MOST_GROWTH = 3;
  private static final double MOST_SHRINKING = 0.1;

  /** The relative error that a step may add, over the run's tolerance. */
  double share(double length) {
    return Math.max(LEAST_SHARE, Math.min(MOST_SHARE, BUDGET * length / time.span()));
  }

  /**
   * The end of the step from t. It lands on each saved time and on the end of each piece, in equal
   * steps of at most the proposed length, and is short enough for its nodes to see a piece's
   * detail.
   */
  double target(double t, double proposed) {
    double limit = SavedTimes.after(t, time);
    double length = proposed;
    double slack = 1e-13 * Math.max(time.span(), Math.abs(t));
    for (Partition.Piece piece : pieces) {
      double ahead = t + time.direction() * slack;
      if (piece.lower() <= ahead && ahead < piece.upper()) {
        double end = time.direction() > 0 ? piece.upper() : piece.lower();
        limit = time.precedes(end + time.direction() * slack, limit) ? end : limit;
        length =
            time.scheme().fixedStep() && pieces.size() == 1
                ? length
                : Math.min(
                    length,
                    piece.length() * Math.min(1, (3.0 * stages + 1) / piece.degree()) * (1 + 1e-9));
      }
    }
    double steps = Math.ceil(Math.abs(limit - t) / length * (1 - 1e-9));
    return steps <= 1 ? limit : t + (limit - t) / steps;
  }

  /**
   * The next length after a step whose error over its tolerance is known. A step that was cut short
   * to land does not lower the proposal.
   */
  double next(double length, double proposed, double error) {
    double factor = SAFETY * Math.pow(error, -0.5 / stages);
    // Far above the tolerance the error no longer follows the order.
    return error > 1
        ? length * Math.max(MOST_SHRINKING, error > 30 ? factor * factor : factor)
        : Math.min(length * factor, Math.max(proposed, length * MOST_GROWTH));
  }

  /** After a step whose iteration did not converge. */
  double retry(double length) {
    return length / 3;
  }
}
