package org.petnn.jobs.run;

import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Workers;
import org.petnn.jobs.config.Specification;
import org.petnn.spark.Placement;

/** Where a run computes, and what its summary says of that. */
record Site(
    Workers workers, String placement, boolean gpu, Supplier<Map<String, Long>> jobsByExecutor) {
  static Site of(Placement placement) {

    return new Site(
        placement.workers(), placement.name(), placement.usesGpus(), placement::jobsByExecutor);
  }

  /** Workers of the calling thread, which may be a task that was given a GPU. */
  static Site of(Workers workers, String placement) {
    TaskContext task = TaskContext.get();
    boolean gpu = task != null && task.resourcesJMap().containsKey("gpu");
    return new Site(workers, placement, gpu, Map::of);
  }

  /** The specification as it is stored: with the number of segments that was chosen for it here. */
  Specification recorded(Specification specification) {
    Settings settings = specification.settings();
    Settings.Solver solver = settings.solver();
    boolean open =
        settings.network().format() == Settings.NetworkFormat.SUM
            && solver.method() == Settings.SolverMethod.CHAIN
            && solver.segments() == null;
    return open
        ? specification.with(
            settings.with(
                new Settings.Solver(solver.method(), solver.cutoff(), workers.segments())))
        : specification;
  }

  String backend() {
    return gpu ? "cuda" : "cpu";
  }
}
