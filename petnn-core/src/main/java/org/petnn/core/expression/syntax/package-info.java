/** Internal: from text to a tree that remembers its positions. */
@NullMarked
package org.petnn.core.expression.syntax;

import org.jspecify.annotations.NullMarked;
