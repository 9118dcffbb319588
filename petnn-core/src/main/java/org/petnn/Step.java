package org.petnn;

/** An accepted time step. */
public final class Step {
  private final long number;
  private final double time;
  private final double length;

  Step(long number, double time, double length) {
    this.number = number;
    this.time = time;
    this.length = length;
  }

  /** Counted from 1. */
  public long number() {
    return number;
  }

  /** The time at the step's end. */
  public double time() {
    return time;
  }

  public double length() {
    return length;
  }

  @Override
  public String toString() {
    return "step " + number + " to t = " + time;
  }
}
