package org.petnn.core.space;

import java.util.Locale;

/** What holds at the two ends of an axis. */
public enum Boundary {
  PERIODIC,
  /** Every unknown is zero at both ends. */
  DIRICHLET,
  /** Every unknown's slope is zero at both ends. */
  NEUMANN,
  /** Each end has conditions of its own, which the problem lists. */
  MIXED;

  /** As problem files and states spell it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
