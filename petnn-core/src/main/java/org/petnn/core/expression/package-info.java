/**
 * The expression language of problem files: from text to fields on a grid.
 *
 * <p>{@link org.petnn.core.expression.Scope} is the way in. The sub-packages are internal.
 */
@NullMarked
package org.petnn.core.expression;

import org.jspecify.annotations.NullMarked;
