/**
 * An equation in the features: its linear part as sparse trains of matrices, its sources, and the
 * lifting of its boundary data.
 */
@NullMarked
package org.petnn.core.train.operator;

import org.jspecify.annotations.NullMarked;
