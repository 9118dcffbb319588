/** Internal: expressions with every name and index resolved, and exact operations on them. */
@NullMarked
package org.petnn.core.expression.algebra;

import org.jspecify.annotations.NullMarked;
