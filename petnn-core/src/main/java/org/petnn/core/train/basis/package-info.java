/**
 * The frozen, orthonormal features of one axis, and the subspaces of them that meet the boundary
 * conditions.
 */
@NullMarked
package org.petnn.core.train.basis;

import org.jspecify.annotations.NullMarked;
