package org.petnn.jobs.comparison.network;

import java.io.Serializable;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Boundary;
import org.petnn.core.sum.network.Embedding;

/** A stretch of time. A network sees t scaled to [−1, 1] over it, and has no mask there. */
public record Window(double start, double end) implements Embedding, Serializable {

  public double length() {
    return end - start;
  }

  /** An axis that a network sees through the same feature. */
  public Axis axis() {
    return new Axis(start, end, Boundary.DIRICHLET);
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public double feature(int index, int order, double t) {
    return order == 0 ? 2 * (t - start) / length() - 1 : order == 1 ? 2 / length() : 0;
  }
}
