package org.petnn.core.run;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.petnn.core.field.Field;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/**
 * How far a solution is from the problem's {@code exact}. Nothing of it flows back into the run.
 *
 * @param absolute null without a reference at that time
 * @param relative null also where the reference is zero
 */
public record ErrorNorms(@Nullable Magnitude absolute, @Nullable Double relative) {

  /** Measures on the reference's own grid. */
  public static ErrorNorms of(Optional<Field> exact, Function<Grid, Field> solution) {
    if (exact.isEmpty()) {
      return new ErrorNorms(null, null);
    }
    Magnitude error = solution.apply(exact.get().grid()).minus(exact.get()).norm();
    Magnitude norm = exact.get().norm();
    return new ErrorNorms(error, norm.isZero() ? null : error.over(norm).toDouble());
  }
}
