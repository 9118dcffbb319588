/** The methods {@code ednn}, {@code pinn} and {@code space-time-tnn}: least squares at points. */
@NullMarked
package org.petnn.jobs.comparison.collocation;

import org.jspecify.annotations.NullMarked;
