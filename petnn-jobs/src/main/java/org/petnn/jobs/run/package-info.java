/** The driver's time loop, with its checkpoints and its resumption. */
@NullMarked
package org.petnn.jobs.run;

import org.jspecify.annotations.NullMarked;
