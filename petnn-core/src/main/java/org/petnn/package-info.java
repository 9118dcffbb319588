/**
 * The public Java API: a {@link org.petnn.Problem} goes into a {@link org.petnn.Solver}, and a
 * {@link org.petnn.Solution} comes out, all in this process and without Spark.
 *
 * <p>This package keeps working in later releases. Its sub-packages are internal, and may change.
 */
@NullMarked
package org.petnn;

import org.jspecify.annotations.NullMarked;
