package org.petnn.core.run;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Where a run's time goes. A phase within another counts only once. For the driver's thread. */
public final class PhaseClock {
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private long countedNanos;

  public <T> T time(String phase, Supplier<T> work) {
    long start = System.nanoTime() - countedNanos;
    try {
      return work.get();
    } finally {
      long own = System.nanoTime() - countedNanos - start;
      countedNanos += own;
      seconds.merge(phase, own * 1e-9, Double::sum);
    }
  }

  public Map<String, Double> seconds() {
    return new LinkedHashMap<>(seconds);
  }
}
