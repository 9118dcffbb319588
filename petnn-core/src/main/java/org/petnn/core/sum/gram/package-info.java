/** Assembly of the Gram system (Appendix A of arXiv:2403.06084) as independent jobs. */
@NullMarked
package org.petnn.core.sum.gram;

import org.jspecify.annotations.NullMarked;
