package org.petnn.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Threads;
import org.petnn.core.run.Job;
import org.petnn.core.run.Workers;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Runs jobs as Spark tasks.
 *
 * <p>Executors keep nothing between calls, so Spark's own retry of a lost executor's tasks is all
 * the recovery that is needed, and it changes no result.
 */
final class SparkWorkers implements Workers {
  /** A task's results lie on its executor's heap several times over while they are being sent. */
  private static final double BYTES_PER_TASK = 32e6;

  private final Cluster cluster;
  private final Threads threads;
  private final double resultBytes;
  private final Map<String, Long> jobsByExecutor = new ConcurrentHashMap<>();

  /**
   * Workers on the cluster's executors.
   *
   * @param resultBytes about how much the largest call returns in all
   */
  SparkWorkers(Cluster cluster, Threads threads, double resultBytes) {
    this.cluster = cluster;
    this.threads = threads;
    this.resultBytes = resultBytes;
  }

  @Override
  public <R extends Serializable> List<R> run(List<? extends Job<R>> jobs) {
    if (jobs.isEmpty()) {
      return List.of();
    }
    int tasks = taskCount(jobs.size(), slots(), resultBytes);
    List<Batch<R>> batches = new ArrayList<>();
    for (long task = 0; task < tasks; task++) {
      int from = (int) (task * jobs.size() / tasks);
      int to = (int) ((task + 1) * jobs.size() / tasks);
      batches.add(new Batch<>(jobs.subList(from, to)));
    }
    JavaSparkContext spark = cluster.context();
    var arrivals = new Arrivals<R>();
    ClassTag<Batch.Outcome<R>> tag = ClassTag$.MODULE$.apply(Batch.Outcome.class);
    try {
      // Unlike collect(), this unpacks each result while later tasks are still running.
      spark
          .sc()
          .runJob(spark.parallelize(batches, tasks).rdd(), new Batch.Task<R>(), arrivals, tag);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      arrivals.fail(explain(e));
    }
    return arrivals.inOrder();
  }

  @Override
  public int slots() {
    return cluster.slots();
  }

  @Override
  public Threads threads() {
    return threads;
  }

  /** How many jobs each executor has finished, by its Spark id. */
  SortedMap<String, Long> jobsByExecutor() {
    return new TreeMap<>(jobsByExecutor);
  }

  /** One task a slot, or as many whole rounds of them as keep each task's result small. */
  static int taskCount(int jobs, int slots, double resultBytes) {
    double rounds = Math.max(1, Math.ceil(resultBytes / BYTES_PER_TASK / slots));
    return (int) Math.min(jobs, rounds * slots);
  }

  private static ClusterException explain(Exception failure) {
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return new ClusterException(
        "Spark could not finish a stage: "
            + reason
            + " If executors ran out of memory, raise spark.executor.memory and"
            + " spark.executor.memoryOverhead; then go on with --resume.",
        failure);
  }

  /** Spark calls this once for each task, in any order, on its scheduler's thread. */
  private final class Arrivals<R extends Serializable>
      extends AbstractFunction2<Object, Batch.Outcome<R>, BoxedUnit> {
    private final SortedMap<Integer, List<R>> byTask = new TreeMap<>();
    private @Nullable RuntimeException failure;

    @Override
    public synchronized BoxedUnit apply(Object task, Batch.Outcome<R> outcome) {
      if (failure == null) {
        try {
          List<R> results = outcome.open();
          byTask.put((Integer) task, results);
          jobsByExecutor.merge(outcome.executor, (long) results.size(), Long::sum);
        } catch (RuntimeException e) {
          fail(e);
        }
      }
      return BoxedUnit.UNIT;
    }

    synchronized void fail(RuntimeException cause) {
      if (failure == null) {
        failure = cause;
      }
    }

    synchronized List<R> inOrder() {
      List<R> results = byTask.values().stream().flatMap(List::stream).toList();
      if (failure != null) {
        results.forEach(Batch::release);
        throw failure;
      }
      return results;
    }
  }
}
