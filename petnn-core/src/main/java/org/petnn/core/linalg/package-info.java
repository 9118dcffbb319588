/** Dense matrices on native BLAS and ND4J, and the threads that work on them. */
@NullMarked
package org.petnn.core.linalg;

import org.jspecify.annotations.NullMarked;
