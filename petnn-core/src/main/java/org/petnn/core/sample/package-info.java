/** A solution's values where people look at them: at points and on slices through the box. */
@NullMarked
package org.petnn.core.sample;

import org.jspecify.annotations.NullMarked;
