/** The law of motion as the steppers see it, and the constraints on it. */
@NullMarked
package org.petnn.core.sum.dynamics;

import org.jspecify.annotations.NullMarked;
