package org.petnn.jobs.sweep;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.petnn.jobs.config.BadInputException;
import org.petnn.jobs.config.Specification;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.Summary;
import org.petnn.spark.Cluster;
import org.petnn.spark.Devices;

/**
 * The task slots of a cluster. Each member is a Spark job of one task, so that one which keeps
 * killing its executor fails alone. The task carries all of its input, data included, and writes
 * the member's folder itself.
 */
record TaskSlots(Cluster cluster, Beacon beacon, Schedule.Capacity capacity) implements Slots {
  /** Members wait in Spark's queue too, which is what makes a cluster grow that can. */
  private static final int QUEUED_PER_SLOT = 2;

  /** Starts Spark, and refuses a folder that its executors do not see. */
  static TaskSlots of(Cluster cluster, Beacon beacon) {
    int slots = cluster.slots();
    JavaSparkContext spark = cluster.context();
    List<Double> heaps;
    try {
      heaps =
          spark.parallelize(Collections.nCopies(slots, 0), slots).map(new Visit(beacon)).collect();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "The executors cannot start a task: " + Ledger.firstLine(e),
          "Check them with 'petnn doctor', and that they can read --out.");
    }
    double heap = Collections.min(heaps);
    if (heap == Visit.BLIND) {
      throw new BadInputException(
          "The executors of %s do not see %s, and their results would be lost."
              .formatted(cluster.master(), beacon.folder()),
          Beacon.REMEDY);
    }
    // The driver has a block manager too.
    int executors = Math.max(1, spark.statusTracker().getExecutorInfos().length - 1);
    double bytesPerSlot = heap / Math.ceil((double) slots / executors);
    int cores = Runtime.getRuntime().availableProcessors();
    return new TaskSlots(cluster, beacon, new Schedule.Capacity(slots, bytesPerSlot, cores, true));
  }

  @Override
  public int width() {
    try {
      return QUEUED_PER_SLOT * cluster.slots();
    } catch (IllegalStateException sparkHasStopped) {
      return 1; // Each member that is left then fails, and says why.
    }
  }

  @Override
  public Callable<Summary> submit(Work work, RunFolder folder) {
    JavaSparkContext spark = cluster.context();
    spark.setJobDescription(work.member().name());
    Task task = new Task(work.member().document().resolve(), folder, beacon);
    Future<List<byte[]>> job = spark.parallelize(List.of(0), 1).map(task).collectAsync();
    spark.setJobDescription(null);
    return () -> summary(job.get().get(0));
  }

  /** Not through a library: under spark-submit, its class loader would not know a summary. */
  private static Summary summary(byte[] bytes) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (Summary) in.readObject();
    }
  }

  /** Returns the executor's heap, if it sees the folder. */
  private record Visit(Beacon beacon) implements Function<Integer, Double> {
    static final double BLIND = -1;

    @Override
    public Double call(Integer unused) throws IOException {
      return beacon.isSeen() ? Runtime.getRuntime().maxMemory() : BLIND;
    }
  }

  /** Returns the summary as bytes, because a cluster that is set to Kryo cannot send records. */
  private record Task(Specification specification, RunFolder folder, Beacon beacon)
      implements Function<Integer, byte[]> {
    /** What is thrown here makes Spark try again, on any executor. */
    @Override
    public byte[] call(Integer unused) throws IOException, InterruptedException {
      if (!beacon.isSeen()) {
        throw new IOException("An executor does not see " + beacon.folder() + ". " + Beacon.REMEDY);
      }
      Devices.select();
      Summary summary = new MemberRun(specification, specification.plan(), folder).whole("task");
      if (summary.status() == Status.INTERRUPTED) {
        throw new IOException("The executor was stopped. " + summary.message());
      }
      return SerializationUtils.serialize(summary);
    }
  }
}
