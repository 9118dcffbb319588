/** NumPy's {@code .npy} and {@code .npz} files, read and written in plain Java. */
@NullMarked
package org.petnn.core.array;

import org.jspecify.annotations.NullMarked;
