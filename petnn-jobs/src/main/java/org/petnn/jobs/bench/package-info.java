/** Timing of the solver's stages. */
@NullMarked
package org.petnn.jobs.bench;

import org.jspecify.annotations.NullMarked;
