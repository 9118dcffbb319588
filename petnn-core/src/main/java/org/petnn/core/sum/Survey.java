package org.petnn.core.sum;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.petnn.core.field.Field;
import org.petnn.core.linalg.Threads;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.SolutionFields;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.sum.dynamics.Discretisation;
import org.petnn.core.sum.fit.CanonicalFit;
import org.petnn.core.sum.fit.Widths;

/** What the initial condition and the source ask of the quadrature and of the network. */
final class Survey {
  private static final int FIRST_POINTS = 32;

  /** The equation differentiates the fit's error, so the width is chosen with digits to spare. */
  private static final double MARGIN = 30;

  /** Regression stops near this error at any width. */
  private static final double ATTAINABLE = 3e-9;

  private final Box box;
  private final Settings settings;
  private final Function<Grid, Field> initial;
  private final Function<Grid, Field> source;
  private final Grid grid;

  Survey(Box box, Settings settings, SolutionFields fields, Model model) {
    this.box = box;
    this.settings = settings;
    this.initial = on -> model.unknown(finite("initial", fields.initial(on)));
    this.source = on -> finite("equation", model.source(settings.time().end() / 3, on));
    int most = Defaults.mostPoints(box.dimension(), true) / 2;
    int points = FIRST_POINTS;
    for (Function<Grid, Field> input : List.of(initial, source)) {
      while (points < most
          && differ(input.apply(grid(points)), input.apply(grid(Discretisation.finer(points))))) {
        points = Math.min(most, (points * 5 / 4 + 7) / 8 * 8);
      }
    }
    this.grid = grid(points);
  }

  /** The quadrature on which the norms of both have converged. */
  Grid grid() {
    return grid;
  }

  /**
   * The rank of the initial condition as it is written, or of the source if that is zero; may be
   * infinite.
   */
  double evidentRank() {
    Field field = initial.apply(grid);
    Field shape = field.rms().isZero() ? source.apply(grid) : field;
    return new CanonicalFit(shape, settings.fit().tolerance(), Threads.SERIAL).evidentRank();
  }

  /** The hidden width that both need. It would be wasted on detail that the rank cannot hold. */
  int width(int rank) {
    Grid fine =
        grid(Math.min(Defaults.mostPoints(box.dimension(), true), 4 * grid.rule(0).size()) | 1);
    double lost =
        box.dimension() == 2
            ? new CanonicalFit(initial.apply(grid), 0, Threads.SERIAL).error(rank, 0)
            : 0;
    double error = Math.max(Math.max(settings.fit().tolerance() / MARGIN, ATTAINABLE), lost);
    return Stream.of(initial, source)
        .mapToInt(input -> Widths.needed(input.apply(fine), settings.network().activation(), error))
        .max()
        .orElseThrow();
  }

  private Grid grid(int points) {
    return Discretisation.grid(box, settings.quadrature().rule(), points);
  }

  private static boolean differ(Field a, Field b) {
    return !a.rms().equals(b.rms()) && !(Math.abs(a.rms().over(b.rms()).toDouble() - 1) < 1e-11);
  }

  private static Field finite(String key, Field field) {
    if (!field.rms().isFinite()) {
      throw new InvalidProblemException(
          key,
          "The formula is not finite everywhere in the domain.",
          "Look for a division by zero, an overflow, or the log or root of a negative number.");
    }
    return field;
  }
}
