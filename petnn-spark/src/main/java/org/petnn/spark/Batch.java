package org.petnn.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.petnn.core.run.Job;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction2;

/**
 * The jobs of one Spark task. They are serialised together, so what they share travels once.
 *
 * @param <R> a job's result
 */
final class Batch<R extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Serialized<ArrayList<Job<R>>> jobs;
  private final ResidentStore.InUse inUse = ResidentStore.inUse();

  Batch(List<? extends Job<R>> jobs) {
    this.jobs = new Serialized<>(new ArrayList<>(jobs));
  }

  int bytes() {
    return jobs.size();
  }

  /** Runs on an executor. A job's exception goes back as it is: a retry would only repeat it. */
  private Outcome<R> run() {
    long start = CpuTime.ofThread();
    var outcome = new Outcome<R>(SparkEnv.get());
    ResidentStore.retain(inUse);
    try {
      Devices.select();
      for (Job<R> job : jobs.open()) {
        R result = job.run();
        outcome.results.add(new Serialized<>(result));
        release(result);
      }
    } catch (ResidentStore.AbsentException e) {
      outcome.results.clear();
      outcome.absent = true;
    } catch (RuntimeException e) {
      outcome.failure = new Serialized<>(e);
    }
    outcome.taskNanos = CpuTime.ofThread() - start;
    outcome.processNanos = CpuTime.ofProcess();
    return outcome;
  }

  /** Frees a result's native memory, if it has any. */
  static void release(Object result) {
    if (result instanceof AutoCloseable resource) {
      try {
        resource.close();
      } catch (Exception e) {
        throw new IllegalStateException("Cannot close " + result, e);
      }
    }
  }

  /** What a task sends back. */
  static final class Outcome<R extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1L;

    final String executor;

    /** The executor, as a task's preferred location. */
    final String location;

    /** Whether a job asked for a resident value that this executor does not have. */
    boolean absent;

    /** The CPU time of the task's thread, and that of its process since it started. */
    long taskNanos;

    long processNanos;

    private final ArrayList<Serialized<R>> results = new ArrayList<>();
    private @Nullable Serialized<RuntimeException> failure;

    private Outcome(SparkEnv spark) {
      this.executor = spark.executorId();
      this.location = "executor_" + spark.blockManager().blockManagerId().host() + "_" + executor;
    }

    long bytes() {
      return results.stream().mapToLong(Serialized::size).sum();
    }

    /** The results in the order of the jobs; or throws what a job threw. */
    List<R> open() {
      if (failure != null) {
        throw failure.open();
      }
      return results.stream().map(Serialized::open).toList();
    }
  }

  /** A named class, because Spark parses the byte code around a lambda at every job. */
  static final class Task<R extends Serializable>
      extends AbstractFunction2<TaskContext, Iterator<Batch<R>>, Outcome<R>>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public Outcome<R> apply(TaskContext task, Iterator<Batch<R>> partition) {
      return partition.next().run();
    }
  }
}
