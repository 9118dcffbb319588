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

  private final Parcel<ArrayList<Job<R>>> jobs;

  Batch(List<? extends Job<R>> jobs) {
    this.jobs = new Parcel<>(new ArrayList<>(jobs));
  }

  /** Runs on an executor. A job's exception goes back as it is: a retry would only repeat it. */
  private Outcome<R> run() {
    var outcome = new Outcome<R>(SparkEnv.get().executorId());
    try {
      Devices.select();
      for (Job<R> job : jobs.open()) {
        R result = job.run();
        outcome.results.add(new Parcel<>(result));
        release(result);
      }
    } catch (RuntimeException e) {
      outcome.failure = new Parcel<>(e);
    }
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
    private final ArrayList<Parcel<R>> results = new ArrayList<>();
    private @Nullable Parcel<RuntimeException> failure;

    private Outcome(String executor) {
      this.executor = executor;
    }

    /** The results in the order of the jobs; or throws what a job threw. */
    List<R> open() {
      if (failure != null) {
        throw failure.open();
      }
      return results.stream().map(Parcel::open).toList();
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
