package org.petnn.core.run;

import java.math.BigDecimal;
import java.util.Objects;
import org.petnn.core.problem.Settings;

/**
 * The start and the multiples of {@code time.save_every} from it, in decimal: the third of 0.1 is
 * 0.3.
 */
public final class SavedTimes {
  private static final double SLACK = 1e-9;

  private SavedTimes() {}

  public static double tenthOf(double end) {
    return BigDecimal.valueOf(end).movePointLeft(1).doubleValue();
  }

  /** The positive interval between saved times: by default a tenth of the run. */
  public static double every(Settings.Time time) {
    BigDecimal span =
        BigDecimal.valueOf(time.end()).subtract(BigDecimal.valueOf(time.start())).abs();
    return Objects.requireNonNullElse(time.saveEvery(), tenthOf(span.doubleValue()));
  }

  /** The first saved time that the run reaches after t, in either direction; the end is one. */
  public static double after(double t, Settings.Time time) {
    double step = time.direction() * every(time);
    long index = (long) Math.floor((t - time.start()) / step + SLACK) + 1;
    double next =
        BigDecimal.valueOf(step)
            .multiply(BigDecimal.valueOf(index))
            .add(BigDecimal.valueOf(time.start()))
            .doubleValue();
    return time.precedes(time.end() - SLACK * step, next) ? time.end() : next;
  }
}
