package org.petnn.core.space;

/** The homogeneous condition that holds at both ends of an axis. */
public enum Boundary {
  PERIODIC,
  DIRICHLET,
  NEUMANN
}
