package org.petnn.core.problem;

import java.io.Serializable;

/** The law by which the solution evolves. */
public sealed interface Equation extends Serializable {
  /** An equation in u_t, as the user typed it. */
  record Typed(String text) implements Equation {}

  /** Two-dimensional incompressible flow, with the two components of its forcing as typed. */
  record NavierStokes(double reynolds, String forceX, String forceY) implements Equation {}
}
