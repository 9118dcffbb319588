/** Initial and reference fields that come from data files. */
@NullMarked
package org.petnn.core.data;

import org.jspecify.annotations.NullMarked;
