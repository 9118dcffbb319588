package org.petnn.core.run;

import java.util.Locale;

/** A run cannot go on. The message says when, why and what to try. */
public final class RunFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final double time;
  private final boolean blowUp;

  public RunFailedException(double time, String reason, String remedy) {
    this(time, reason, remedy, false);
  }

  RunFailedException(double time, String reason, String remedy, boolean blowUp) {
    super(String.format(Locale.ROOT, "At t = %.6g %s %s", time, reason, remedy));
    this.time = time;
    this.blowUp = blowUp;
  }

  public double time() {
    return time;
  }

  /** Whether the true solution was found to blow up. */
  public boolean blowUp() {
    return blowUp;
  }
}
