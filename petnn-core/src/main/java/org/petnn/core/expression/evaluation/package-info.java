/** Internal: the values of compiled expressions on grids and at points. */
@NullMarked
package org.petnn.core.expression.evaluation;

import org.jspecify.annotations.NullMarked;
