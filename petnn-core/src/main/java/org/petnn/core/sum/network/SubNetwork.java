package org.petnn.core.sum.network;

import java.io.Serializable;
import java.util.List;
import org.petnn.core.space.Axis;

/**
 * The network of one axis: x → p factors.
 *
 * @param weights laid out as {@link Layer} says; never written to
 */
public record SubNetwork(Axis axis, Architecture architecture, double[] weights)
    implements Serializable {
  /** The highest derivative in x. */
  public static final int MAX_ORDER = 4;

  public List<Layer> layers() {
    return architecture.layers(axis);
  }

  public SubNetwork with(double[] otherWeights) {
    return new SubNetwork(axis, architecture, otherWeights);
  }

  /** The factors and their x-derivatives up to the given order, at the nodes. */
  public ForwardPass evaluate(double[] nodes, int order) {
    return new ForwardPass(this, nodes, order);
  }
}
