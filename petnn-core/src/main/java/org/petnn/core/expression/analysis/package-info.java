/** Internal: what an equation's coefficients say about its growth and its well-posedness. */
@NullMarked
package org.petnn.core.expression.analysis;

import org.jspecify.annotations.NullMarked;
