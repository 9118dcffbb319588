/**
 * The second network format: a product of matrices, one from each sub-network, on frozen and
 * orthonormal features. {@code TrainPlan} checks a problem, and {@code TrainEvolution} is the step
 * loop.
 */
@NullMarked
package org.petnn.core.train;

import org.jspecify.annotations.NullMarked;
