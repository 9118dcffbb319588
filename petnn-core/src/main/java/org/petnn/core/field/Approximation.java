package org.petnn.core.field;

import java.io.Serializable;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;

/** A computed solution at one time, which can be evaluated anywhere in its box. */
public interface Approximation extends Serializable {
  Box box();

  /** The values on a grid. */
  Field on(Grid grid);

  /** The values at scattered points, whose coordinates are [axis][point]. */
  double[] at(double[][] coordinates);
}
