/** A run's folder and the formats of its files. */
@NullMarked
package org.petnn.jobs.folder;

import org.jspecify.annotations.NullMarked;
