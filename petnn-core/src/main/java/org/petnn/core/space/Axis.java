package org.petnn.core.space;

import java.io.Serializable;

/** One side of the box: the interval [lower, upper] and its boundary condition. */
public record Axis(double lower, double upper, Boundary boundary) implements Serializable {
  public double length() {
    return upper - lower;
  }

  public boolean periodic() {
    return boundary == Boundary.PERIODIC;
  }
}
