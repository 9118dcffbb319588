package org.petnn.jobs.sweep;

import org.jspecify.annotations.Nullable;
import org.petnn.core.run.Cost;
import org.petnn.core.run.Plan;
import org.petnn.spark.Placement;

/**
 * A valid member that has yet to reach its end.
 *
 * @param share the part of its time interval that is left
 * @param plan the one that validated it, if the sweep is small enough to keep them
 */
record Work(
    Member member, Placement.Choice placement, Cost cost, double share, @Nullable Plan plan) {
  /** The expected seconds on one thread. */
  double seconds() {
    return secondsAt(cost.secondsOnDriver(1));
  }

  double secondsAt(double secondsPerStage) {
    return share * cost.stages() * secondsPerStage;
  }
}
