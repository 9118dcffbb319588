/** A run from its first state to its last, and what it reports. */
@NullMarked
package org.petnn.core.run;

import org.jspecify.annotations.NullMarked;
