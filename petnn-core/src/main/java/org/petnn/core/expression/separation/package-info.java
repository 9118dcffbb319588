/** Internal: separation of variables into symbolic tensor trains. */
@NullMarked
package org.petnn.core.expression.separation;

import org.jspecify.annotations.NullMarked;
