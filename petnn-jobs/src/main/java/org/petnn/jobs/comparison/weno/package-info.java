/** The method {@code weno5}: finite differences for periodic advection. */
@NullMarked
package org.petnn.jobs.comparison.weno;

import org.jspecify.annotations.NullMarked;
