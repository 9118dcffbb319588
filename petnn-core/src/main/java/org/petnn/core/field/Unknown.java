package org.petnn.core.field;

import java.io.Serializable;

/**
 * A function that a problem evolves.
 *
 * @param index its place among the problem's unknowns, from 0
 * @param name as the user wrote it; {@code u_t} for the velocity of an equation in u_tt
 */
public record Unknown(int index, String name, boolean complex) implements Serializable {
  /** The one unknown of a scalar, real equation in u. */
  public static final Unknown U = new Unknown(0, "u", false);

  /** Whether it is the time derivative of another unknown. Norms and errors leave those out. */
  public boolean velocity() {
    return name.endsWith("_t");
  }
}
