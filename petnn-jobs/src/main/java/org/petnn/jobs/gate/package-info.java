/** The nightly gate: whether new results are worse than old ones. */
@NullMarked
package org.petnn.jobs.gate;

import org.jspecify.annotations.NullMarked;
