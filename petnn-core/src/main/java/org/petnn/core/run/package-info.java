/**
 * What every method offers the time loop: a {@link org.petnn.core.run.Plan} begins an {@link
 * org.petnn.core.run.Evolution}, which steps from one {@link org.petnn.core.run.State} to the next
 * and measures it.
 */
@NullMarked
package org.petnn.core.run;

import org.jspecify.annotations.NullMarked;
