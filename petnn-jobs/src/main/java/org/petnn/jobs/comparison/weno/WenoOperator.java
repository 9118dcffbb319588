package org.petnn.jobs.comparison.weno;

import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Grid;
import org.petnn.jobs.comparison.Nodes;

/** The right-hand side of an advection equation on a grid, line by line along the last axis. */
final class WenoOperator {
  /** A thread takes about so many nodes at a time. */
  private static final int NODES_A_TASK = 1 << 15;

  private final Grid grid;
  private final int points;
  private final Threads threads;

  WenoOperator(Grid grid, Threads threads) {
    this.grid = grid;
    this.points = grid.rule(0).size();
    this.threads = threads;
  }

  /** u_t, in C order as u is. The size is about the largest absolute value of u, and positive. */
  double[] rate(Advection advection, double[] u, double size) {
    double[] rate = new double[u.length];
    int span = Math.max(1, NODES_A_TASK / points) * points;
    threads.forEach(
        (u.length + span - 1) / span,
        task ->
            addLines(advection, u, size, task * span, Math.min(u.length, (task + 1) * span), rate));
    if (advection.growth().largest() != 0) {
      Vectors.addProduct(advection.growth().values(), u, rate);
    }
    return rate;
  }

  private void addLines(
      Advection advection, double[] u, double size, int from, int to, double[] rate) {
    UpwindLine upwind = new UpwindLine(points, size);
    double[][] neighbours = new double[2 * UpwindLine.REACH + 1][points];
    double[] speed = new double[points];
    double[] line = new double[points];
    for (int start = from; start < to; start += points) {
      System.arraycopy(advection.source().values(), start, line, 0, points);
      for (int axis = 0; axis < grid.dimension(); axis++) {
        Advection.Coefficient speeds = advection.speeds().get(axis);
        System.arraycopy(speeds.values(), start, speed, 0, points);
        for (int k = 0; k < neighbours.length; k++) {
          copyShifted(u, start, axis, k - UpwindLine.REACH, neighbours[k]);
        }
        upwind.load(neighbours);
        if (speeds.most() > 0) {
          upwind.add(1, speed, line);
        }
        if (speeds.least() < 0) {
          upwind.add(-1, speed, line);
        }
      }
      System.arraycopy(line, 0, rate, start, points);
    }
  }

  /** The line that begins at {@code start}, moved by some nodes along an axis. */
  private void copyShifted(double[] u, int start, int axis, int shift, double[] line) {
    int stride = Nodes.stride(grid, axis);
    int node = (start / stride) % points;
    int moved = Math.floorMod(node + shift, points);
    if (stride > 1) {
      System.arraycopy(u, start + (moved - node) * stride, line, 0, points);
    } else {
      System.arraycopy(u, start + moved, line, 0, points - moved);
      System.arraycopy(u, start, line, points - moved, moved);
    }
  }
}
