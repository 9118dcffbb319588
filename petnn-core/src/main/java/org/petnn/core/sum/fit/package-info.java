/** Fitting a network, or plain products, to a function by Levenberg–Marquardt. */
@NullMarked
package org.petnn.core.sum.fit;

import org.jspecify.annotations.NullMarked;
