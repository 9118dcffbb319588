package org.petnn.jobs.comparison;

import java.util.Arrays;
import org.petnn.core.space.Grid;

/** A grid's nodes as scattered points. */
public final class Nodes {
  private Nodes() {}

  /** The coordinates, [axis][node], in C order. */
  public static double[][] of(Grid grid) {
    double[][] coordinates = new double[grid.dimension()][grid.size()];
    for (int axis = 0; axis < coordinates.length; axis++) {
      double[] nodes = grid.rule(axis).nodes();
      int stride = stride(grid, axis);
      Arrays.setAll(coordinates[axis], n -> nodes[(n / stride) % nodes.length]);
    }
    return coordinates;
  }

  /** How far apart, in C order, two neighbours along an axis are. */
  public static int stride(Grid grid, int axis) {
    int stride = 1;
    for (int later = axis + 1; later < grid.dimension(); later++) {
      stride *= grid.rule(later).size();
    }
    return stride;
  }
}
