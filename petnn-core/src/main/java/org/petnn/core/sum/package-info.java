/**
 * The pETNN method, put together from the other packages. {@link org.petnn.core.sum.PetnnPlan}
 * chooses the defaults, and {@code PetnnEvolution} fits, steps, and keeps the error budget.
 */
@NullMarked
package org.petnn.core.sum;

import org.jspecify.annotations.NullMarked;
