/**
 * The report of {@code scripts/reproduce}: the sweeps of {@code conf/paper} beside the figures and
 * claims that arXiv:2403.06084 published. {@link org.petnn.jobs.paper.Reproduction} is the way in.
 */
@NullMarked
package org.petnn.jobs.paper;

import org.jspecify.annotations.NullMarked;
