/** The choice between the two network formats. It is the one package that knows both. */
@NullMarked
package org.petnn.core.format;

import org.jspecify.annotations.NullMarked;
