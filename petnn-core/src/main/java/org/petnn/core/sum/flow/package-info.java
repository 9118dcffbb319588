/** Incompressible flow through a stream function (section 3.2 of arXiv:2403.06084). */
@NullMarked
package org.petnn.core.sum.flow;

import org.jspecify.annotations.NullMarked;
