/** Networks at scattered points, with mixed derivatives and their Jacobians in the weights. */
@NullMarked
package org.petnn.jobs.comparison.network;

import org.jspecify.annotations.NullMarked;
