/** Where work runs: the connection to Spark, jobs as tasks, their placement and their devices. */
@NullMarked
package org.petnn.spark;

import org.jspecify.annotations.NullMarked;
