package org.petnn.jobs.comparison;

import org.petnn.core.linalg.Threads;
import org.petnn.core.run.Evolution;
import org.petnn.core.run.Measurement;
import org.petnn.core.run.Plan;
import org.petnn.core.run.State;
import org.petnn.core.run.Workers;
import org.petnn.jobs.config.Documents;

/** The end of a run of a travelling wave, with some keys changed. */
record Solved(State state, Measurement measurement) {
  static final String WAVE =
      """
      dimension: 1
      domain: [0, 2*pi]
      boundary: periodic
      equation: u_t = -u_x
      initial: sin(x)
      exact: sin(x - t)
      time: {end: 0.5, save_every: 0.25}
      """;

  /** The changes are KEY=VALUE, with semicolons between them. */
  static Plan plan(String changes) {
    return Documents.of(WAVE, changes.split("; *")).resolve().plan();
  }

  static Solved with(String changes) {
    return on(Threads.SERIAL, changes);
  }

  static Solved on(Threads threads, String changes) {
    Plan plan = plan(changes);
    try (Evolution evolution = plan.begin(Workers.on(threads))) {
      State state = evolution.start();
      while (state.t() < plan.settings().time().end()) {
        state = evolution.step(state);
      }
      return new Solved(state, evolution.measure(state));
    }
  }

  double error() {
    return measurement.relError();
  }
}
