/** Functions on a quadrature grid, in separated form, and their integrals. */
@NullMarked
package org.petnn.core.field;

import org.jspecify.annotations.NullMarked;
