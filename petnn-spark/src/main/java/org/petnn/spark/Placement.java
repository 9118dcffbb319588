package org.petnn.spark;

import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntSupplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.petnn.core.linalg.Threads;
import org.petnn.core.run.Cost;
import org.petnn.core.run.Workers;

/** Where a run computes its blocks: on the driver's threads or on executors. */
public final class Placement implements AutoCloseable {
  private static final Logger LOG = LogManager.getLogger(Placement.class);

  /** Values of {@code execution.placement}. */
  public enum Choice {
    AUTO,
    EXECUTORS,
    DRIVER
  }

  record Decision(boolean onExecutors, String reason) {}

  private final Workers workers;

  private Placement(Workers workers) {
    this.workers = workers;
  }

  /** Decides, and logs which and why. Starts Spark only if the run or the decision needs it. */
  public static Placement choose(Choice choice, Cost cost, Cluster cluster) {
    cluster.register();
    int cores = cluster.driverCores();
    Decision decision =
        choice == Choice.AUTO
            ? automatic(cost, cluster)
            : new Decision(choice == Choice.EXECUTORS, "execution.placement says so");
    if (decision.onExecutors()) {
      cluster.context();
      LOG.info("Blocks run on the executors of {}: {}.", cluster.master(), decision.reason());
      return new Placement(new SparkWorkers(cluster, new Threads(cores), cost.shippedBytes()));
    }
    LOG.info("Blocks run on the driver's {}: {}.", count(cores, "thread"), decision.reason());
    if (Devices.areRequested()) {
      LOG.warn("The GPUs stay idle: only executors use them. Set execution.placement to auto.");
    }
    return new Placement(Workers.on(new Threads(cores)));
  }

  /** What to hand to the method. */
  public Workers workers() {
    return workers;
  }

  /** {@code executors} or {@code driver}. */
  public String name() {
    return workers instanceof SparkWorkers ? "executors" : "driver";
  }

  /**
   * How many jobs each executor has computed so far, by its Spark id; empty for a run on the
   * driver. Spark calls the one executor of an embedded master {@code driver}.
   */
  public SortedMap<String, Long> jobsByExecutor() {
    return workers instanceof SparkWorkers tasks ? tasks.jobsByExecutor() : new TreeMap<>();
  }

  /** Ends the driver's threads. The cluster stays open. */
  @Override
  public void close() {
    workers.threads().close();
  }

  private static Decision automatic(Cost cost, Cluster cluster) {
    if (Devices.areRequested()) {
      return new Decision(true, "they have the GPUs");
    }
    if (cluster.sharesDriverCores()) {
      return new Decision(false, cluster.master() + " has no other cores to offer");
    }
    return byCost(cost, cluster.driverCores(), cluster::slots);
  }

  /** Asks for the slots, which starts Spark, only if some number of them could pay. */
  static Decision byCost(Cost cost, int driverCores, IntSupplier slots) {
    double onDriver = cost.secondsOnDriver(driverCores);
    if (onDriver <= cost.secondsOnExecutors(cost.jobs(), driverCores)) {
      return new Decision(
          false, "a stage takes about " + seconds(onDriver) + ", and no cluster would shorten it");
    }
    int available = slots.getAsInt();
    double onExecutors = cost.secondsOnExecutors(available, driverCores);
    return new Decision(
        onExecutors < onDriver,
        "a stage takes about %s on %s and %s on the driver"
            .formatted(seconds(onExecutors), count(available, "task slot"), seconds(onDriver)));
  }

  private static String seconds(double seconds) {
    return String.format(Locale.ROOT, seconds < 10 ? "%.2g s" : "%.0f s", seconds);
  }

  private static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
