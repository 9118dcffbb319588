package org.petnn;

import org.petnn.core.run.RunFailedException;

/** A valid problem could not be solved to its end. The message says when, why and what to try. */
public final class SolveFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final double time;

  SolveFailedException(RunFailedException cause) {
    super(cause.getMessage(), cause);
    this.time = cause.time();
  }

  /** How far the solver came. */
  public double time() {
    return time;
  }
}
