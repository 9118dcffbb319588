/** Evaluating a saved state: the points that come in and the files that go out. */
@NullMarked
package org.petnn.jobs.eval;

import org.jspecify.annotations.NullMarked;
