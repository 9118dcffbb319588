package org.petnn.core.run;

import java.math.BigDecimal;
import java.util.Objects;
import org.petnn.core.problem.Settings;

/** The multiples of {@code time.save_every}, in decimal: the third of 0.1 is 0.3. */
public final class SavedTimes {
  private static final double SLACK = 1e-9;

  private SavedTimes() {}

  public static double tenthOf(double end) {
    return BigDecimal.valueOf(end).movePointLeft(1).doubleValue();
  }

  /** The first saved time after t; the end is one. */
  public static double after(double t, Settings.Time time) {
    double every = Objects.requireNonNullElse(time.saveEvery(), tenthOf(time.end()));
    long index = (long) Math.floor(t / every + SLACK) + 1;
    double next = BigDecimal.valueOf(every).multiply(BigDecimal.valueOf(index)).doubleValue();
    return next > time.end() - SLACK * every ? time.end() : next;
  }
}
