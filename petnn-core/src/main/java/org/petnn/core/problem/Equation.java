package org.petnn.core.problem;

import java.io.Serializable;
import java.util.Map;

/** The law by which the solution evolves. */
public sealed interface Equation extends Serializable {
  /** An equation in u_t, as the user typed it. */
  record Typed(String text) implements Equation {}

  /** Two-dimensional incompressible flow, with the two components of its forcing as typed. */
  record NavierStokes(double reynolds, String forceX, String forceY) implements Equation {
    /** The names of the fields, in terms of the stream function that a network holds. */
    public static final Map<String, String> FIELDS =
        Map.of("psi", "u", "u", "u_y", "v", "-u_x", "vorticity", "-laplacian(u)");
  }
}
