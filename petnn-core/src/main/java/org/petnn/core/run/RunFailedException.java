package org.petnn.core.run;

import java.util.Locale;

/** A run cannot go on. The message says when, why and what to try. */
public final class RunFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final double time;

  public RunFailedException(double time, String reason, String remedy) {
    super(String.format(Locale.ROOT, "At t = %.6g %s %s", time, reason, remedy));
    this.time = time;
  }

  public double time() {
    return time;
  }
}
