/**
 * One step in time on a train: collocation solved by sweeps over the cores, or projector splitting.
 */
@NullMarked
package org.petnn.core.train.step;

import org.jspecify.annotations.NullMarked;
