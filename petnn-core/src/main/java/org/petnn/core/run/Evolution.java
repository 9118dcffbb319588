package org.petnn.core.run;

import java.util.Map;

/**
 * A method at work on one problem. The caller owns the loop:
 *
 * <pre>{@code
 * State state = evolution.start();
 * while (state.t() < end) {
 *   state = evolution.step(state);
 * }
 * }</pre>
 */
public interface Evolution extends AutoCloseable {
  /** Fits the initial condition. The result is a saved state. */
  State start();

  /**
   * One accepted step, which never passes a saved time or the end.
   *
   * @throws RunFailedException if the run cannot go on
   */
  State step(State state);

  Measurement measure(State state);

  /** The seconds that this object has spent in each phase. */
  Map<String, Double> phaseSeconds();

  /** Frees native memory. */
  @Override
  void close();
}
