package org.petnn;

/** The condition at both ends of an axis. */
public enum Boundary {
  PERIODIC,
  /** u = 0. */
  DIRICHLET,
  /** The derivative along the axis is 0. */
  NEUMANN
}
