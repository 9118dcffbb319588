package org.petnn.core.sum.time;

import java.util.List;
import org.petnn.core.space.Magnitude;
import org.petnn.core.sum.network.TensorNetwork;

/**
 * Where a step starts.
 *
 * @param index the number of steps so far
 * @param enlarged whether the network has just been given new terms
 * @param invariants the values at which they are held
 * @param error the estimate of the relative error so far
 * @param leastSize what stands in for ‖u‖ where that is smaller, in the network's units
 */
public record Position(
    double t,
    long index,
    TensorNetwork network,
    boolean enlarged,
    Selection selection,
    ControllerState control,
    List<Magnitude> invariants,
    double error,
    double leastSize) {

  /** The network with other weights. */
  TensorNetwork with(double[][] weights) {
    return new TensorNetwork(network.box(), network.architecture(), weights, network.exponent());
  }
}
