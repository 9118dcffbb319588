package org.petnn.jobs.comparison.collocation;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.petnn.core.run.Divergence;
import org.petnn.core.run.Measurement;
import org.petnn.core.run.State;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;
import org.petnn.jobs.comparison.Reading;
import org.petnn.jobs.comparison.Setup;
import org.petnn.jobs.comparison.network.NetworkSolution;

/**
 * What a network's run carries beside its weights. Errors are measured at points that the network
 * was not fitted to. The names in {@link State#memory} are part of the stored format.
 *
 * @param fitError at t = 0, relative
 * @param dt the last step; 0 before the first
 * @param defect the root mean square of u_t − N(u) over the last step
 * @param estimate the root mean square fit errors, and the defect added up over time
 * @param nextStep what an adaptive scheme tries next
 */
record ErrorEstimate(double fitError, double dt, double defect, double estimate, double nextStep) {
  /** An estimated relative error above this gets a warning. */
  private static final double DOUBTFUL = 1e-2;

  /** Above this no digit is left, although the defects of random subsets mostly cancel. */
  private static final double LOST = 10 * Divergence.LOST;

  /** The points an axis that norms are taken on, in one, two and three dimensions. */
  private static final int[] MEASURED_POINTS = {1024, 128, 40};

  static ErrorEstimate of(State state) {
    ToDoubleFunction<String> number = name -> state.memory().getOrDefault(name, 0.0);
    return new ErrorEstimate(
        number.applyAsDouble("fit_error"),
        number.applyAsDouble("dt"),
        number.applyAsDouble("defect"),
        number.applyAsDouble("estimate"),
        number.applyAsDouble("control.step"));
  }

  Map<String, Double> toMemory() {
    return Map.of(
        "fit_error",
        fitError,
        "dt",
        dt,
        "defect",
        defect,
        "estimate",
        estimate,
        "control.step",
        nextStep);
  }

  /** After a step of length h that began with a jump, the error of a new fit. */
  ErrorEstimate after(double h, double jump, double newDefect, double next) {
    return new ErrorEstimate(fitError, h, newDefect, estimate + jump + h * newDefect, next);
  }

  /** The state's measurement, with the remedy in a warning if the estimate is large. */
  Measurement measure(Setup setup, State state, String remedy) {
    Grid grid = Reading.grid(setup.box(), MEASURED_POINTS[setup.dimension() - 1]);
    Reading reading = Reading.of(setup, state, grid);
    Magnitude toNorm = setup.box().volume().sqrt();
    // Where the solution starts from zero, the network's own error is all of its norm.
    boolean relative = state.steps() > 0 && !reading.norm().isZero();
    double error = relative ? toNorm.times(estimate).over(reading.norm()).toDouble() : fitError;
    if (state.t() == setup.end()
        && error > LOST
        && fitError + estimate / ((NetworkSolution) state.solution()).scale() > LOST) {
      throw Divergence.lostEveryDigit(state.t(), remedy);
    }
    String warning =
        String.format(
            Locale.ROOT, "The estimated relative error is above %.0e. %s", DOUBTFUL, remedy);
    return new Measurement(
        state.steps() > 0 ? dt : null,
        reading.norm(),
        reading.absError(),
        reading.relError(),
        state.steps() > 0 ? toNorm.times(defect) : null,
        null,
        fitError,
        error,
        reading.observables(),
        error <= DOUBTFUL ? List.of() : List.of(warning));
  }
}
