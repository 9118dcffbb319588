/** Incompressible flow through a stream function (section 3.2 of arXiv:2403.06084). */
@NullMarked
package org.petnn.core.flow;

import org.jspecify.annotations.NullMarked;
