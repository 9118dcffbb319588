/** Folders on any Hadoop file system, with whole-file writes and one writer at a time. */
@NullMarked
package org.petnn.spark.storage;

import org.jspecify.annotations.NullMarked;
