package org.petnn.core.run;

import java.io.Serializable;

/**
 * What a run is expected to cost. Flops, bytes and jobs are those of one stage.
 *
 * @param blockFlops for the Gram blocks, which can go to executors
 * @param driverFlops for the solve and the right-hand side, which stay on the driver
 * @param driverWays how many threads the driver's part can keep busy
 * @param shippedBytes what executors would return
 * @param jobs into how many independent pieces the blocks divide
 * @param stages of the whole run; a rough guess where the step is adaptive
 * @param memoryBytes on the driver, heap and native together
 */
public record Cost(
    double blockFlops,
    double driverFlops,
    int driverWays,
    double shippedBytes,
    int jobs,
    double stages,
    double memoryBytes)
    implements Serializable {
  /** What one core sustains over a whole stage. */
  private static final double FLOPS_PER_SECOND = 28e9;

  /** Starting a Spark job on other processes and collecting it. */
  private static final double SECONDS_PER_SPARK_JOB = 0.08;

  /** Results arriving at the driver. */
  private static final double BYTES_PER_SECOND = 250e6;

  /** Seconds a stage with the blocks on the driver's threads. */
  public double secondsOnDriver(int threads) {
    return blockSeconds(threads) + driverSeconds(threads);
  }

  /** Seconds a stage with the blocks on executors that have so many task slots in all. */
  public double secondsOnExecutors(int slots, int driverThreads) {
    return SECONDS_PER_SPARK_JOB
        + blockSeconds(slots)
        + shippedBytes / BYTES_PER_SECOND
        + driverSeconds(driverThreads);
  }

  private double blockSeconds(int slots) {
    return blockFlops / jobs * Math.ceil((double) jobs / slots) / FLOPS_PER_SECOND;
  }

  private double driverSeconds(int threads) {
    return driverFlops / Math.min(threads, driverWays) / FLOPS_PER_SECOND;
  }
}
