/** Time stepping: Runge–Kutta schemes on the weights and on functions, and their control. */
@NullMarked
package org.petnn.core.sum.time;

import org.jspecify.annotations.NullMarked;
