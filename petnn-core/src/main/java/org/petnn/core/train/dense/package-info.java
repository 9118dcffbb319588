/** Real and complex matrices on the heap, with their products and factorisations on OpenBLAS. */
@NullMarked
package org.petnn.core.train.dense;

import org.jspecify.annotations.NullMarked;
