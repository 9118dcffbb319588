/** How many products a field needs: Appendix B of arXiv:2403.06084, in any dimension. */
@NullMarked
package org.petnn.core.rank;

import org.jspecify.annotations.NullMarked;
