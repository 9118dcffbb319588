/** Tensor trains of numbers: their arithmetic, rounding and cross approximation. */
@NullMarked
package org.petnn.core.train.tensor;

import org.jspecify.annotations.NullMarked;
