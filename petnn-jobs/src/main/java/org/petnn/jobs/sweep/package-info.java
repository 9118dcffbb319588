/** Many runs from one file: the grid of members, where each runs, and the record of them all. */
@NullMarked
package org.petnn.jobs.sweep;

import org.jspecify.annotations.NullMarked;
