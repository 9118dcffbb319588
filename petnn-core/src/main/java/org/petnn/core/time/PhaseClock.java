package org.petnn.core.time;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Where a run's time goes. For the driver's thread. */
public final class PhaseClock {
  private final Map<String, Double> seconds = new LinkedHashMap<>();

  public <T> T time(String phase, Supplier<T> work) {
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      seconds.merge(phase, (System.nanoTime() - start) * 1e-9, Double::sum);
    }
  }

  public Map<String, Double> seconds() {
    return new LinkedHashMap<>(seconds);
  }
}
