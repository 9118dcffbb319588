/** Tensor neural networks (section 2.1 of arXiv:2403.06084) and their derivatives. */
@NullMarked
package org.petnn.core.sum.network;

import org.jspecify.annotations.NullMarked;
