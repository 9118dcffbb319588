/**
 * Assembly of the Gram system (Appendix A of arXiv:2403.06084): its blocks, or its links in chain
 * form.
 */
@NullMarked
package org.petnn.core.sum.gram;

import org.jspecify.annotations.NullMarked;
