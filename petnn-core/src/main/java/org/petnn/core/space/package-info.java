/** The box, its axes and the quadrature on them. */
@NullMarked
package org.petnn.core.space;

import org.jspecify.annotations.NullMarked;
