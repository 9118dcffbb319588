package org.petnn.core.sum.network;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.petnn.core.space.Axis;

/** How a sub-network meets its boundary condition: features of x, and a mask on the outputs. */
public interface Embedding {
  static Embedding of(Axis axis) {
    return switch (axis.boundary()) {
      case PERIODIC -> new Harmonic(axis.lower(), 2 * Math.PI / axis.length(), 2);
      case NEUMANN, MIXED -> new Harmonic(axis.lower(), Math.PI / axis.length(), 1);
      case DIRICHLET -> new Pinned(axis.lower(), 2 / axis.length());
    };
  }

  int width();

  /** The derivative of the given order of a feature. */
  double feature(int index, int order, double x);

  /** The mask's derivatives as [order][node], or null where there is no mask. */
  default double @Nullable [][] mask(int order, double[] nodes) {
    return null;
  }

  /** cos θ and sin θ over a whole period, or cos θ alone over half of one. */
  record Harmonic(double lower, double frequency, int width) implements Embedding {
    @Override
    public double feature(int index, int order, double x) {
      double angle = frequency * (x - lower);
      int quarterTurns = (order - index) & 3;
      double value = quarterTurns % 2 == 0 ? Math.cos(angle) : Math.sin(angle);
      for (int n = 0; n < order; n++) {
        value *= frequency;
      }
      return quarterTurns == 1 || quarterTurns == 2 ? -value : value;
    }
  }

  /** s = x scaled to [−1, 1], and outputs times 1 − s². */
  record Pinned(double lower, double slope) implements Embedding {
    @Override
    public int width() {
      return 1;
    }

    @Override
    public double feature(int index, int order, double x) {
      return order == 0 ? slope * (x - lower) - 1 : order == 1 ? slope : 0;
    }

    @Override
    public double[][] mask(int order, double[] nodes) {
      double[][] mask = new double[3][nodes.length];
      for (int x = 0; x < nodes.length; x++) {
        double s = feature(0, 0, nodes[x]);
        mask[0][x] = 1 - s * s;
        mask[1][x] = -2 * s * slope;
        mask[2][x] = -2 * slope * slope;
      }
      return Arrays.copyOf(mask, Math.min(order + 1, mask.length));
    }
  }
}
