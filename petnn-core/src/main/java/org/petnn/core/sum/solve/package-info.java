/** The least-squares problem of a stage: the paper's truncated solve, and the chain solve. */
@NullMarked
package org.petnn.core.sum.solve;

import org.jspecify.annotations.NullMarked;
