package org.petnn.core.run;

import java.io.Serializable;
import java.util.List;
import org.petnn.core.linalg.Threads;

/** Where the blocks of a stage are computed: on this process's threads or on a cluster. */
public interface Workers {
  /** Runs the jobs, which are of similar cost, and returns their results in the same order. */
  <R extends Serializable> List<R> run(List<? extends Job<R>> jobs);

  /** How many jobs can run at once. */
  int slots();

  /** The value of {@code solver.segments: auto} here. */
  default int segments() {
    return 2;
  }

  /** The driver's own threads, for the work that stays with the time loop. */
  Threads threads();

  /** Workers that are the given threads themselves. */
  static Workers on(Threads threads) {
    return new Workers() {
      @Override
      public <R extends Serializable> List<R> run(List<? extends Job<R>> jobs) {
        return threads.map(jobs.size(), index -> jobs.get(index).run());
      }

      @Override
      public int slots() {
        return threads.count();
      }

      @Override
      public Threads threads() {
        return threads;
      }
    };
  }
}
