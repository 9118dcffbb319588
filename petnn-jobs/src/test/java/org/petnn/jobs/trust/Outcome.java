package org.petnn.jobs.trust;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.petnn.core.linalg.Threads;
import org.petnn.core.run.Evolution;
import org.petnn.core.run.Measurement;
import org.petnn.core.run.Plan;
import org.petnn.core.run.RunFailedException;
import org.petnn.core.run.State;
import org.petnn.core.run.Workers;
import org.petnn.jobs.config.Documents;

/**
 * How a run of one dimension ended.
 *
 * @param warnings of the plan and of every saved state
 * @param failure null if the run reached its end
 */
record Outcome(State state, Measurement last, List<String> warnings, RunFailedException failure) {

  static Outcome of(String file, String format, String... overrides) {
    return of(file, format, (state, measurement) -> {}, overrides);
  }

  static Outcome of(
      String file, String format, BiConsumer<State, Measurement> saved, String... overrides) {
    Plan plan = Documents.of(file, overrides).with("network.format=" + format).resolve().plan();
    List<String> warnings = new ArrayList<>(plan.warnings());
    State state = null;
    Measurement last = null;
    try (Evolution evolution = plan.begin(Workers.on(Threads.SERIAL))) {
      for (state = evolution.start(); ; state = evolution.step(state)) {
        if (state.saved()) {
          last = evolution.measure(state);
          warnings.addAll(last.warnings());
          saved.accept(state, last);
        }
        if (state.t() == plan.settings().time().end()) {
          return new Outcome(state, last, warnings, null);
        }
      }
    } catch (RunFailedException e) {
      return new Outcome(state, last, warnings, e);
    }
  }

  double at(double x) {
    return state.solution().at(new double[][] {{x}})[0];
  }
}
