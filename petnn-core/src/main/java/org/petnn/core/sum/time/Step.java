package org.petnn.core.sum.time;

import org.petnn.core.sum.network.TensorNetwork;

/**
 * An accepted step.
 *
 * @param t the time at its end
 * @param stages the Gram systems that it took, those of rejected attempts included
 */
public record Step(
    double t, TensorNetwork network, ControllerState next, int stages, Defect defect) {}
