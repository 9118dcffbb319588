package org.petnn.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Threads;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.run.Job;

class SparkWorkersTest {
  private static final AtomicInteger CLOSED = new AtomicInteger();
  private static Cluster cluster;

  private final SparkWorkers workers = new SparkWorkers(cluster, Threads.SERIAL, 0, 2);

  /** With Kryo, as many clusters are set up: it ignores the way in which a matrix packs itself. */
  @BeforeAll
  static void start() {
    var kryo =
        new SparkProperties(
            Map.of("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
    try (kryo) {
      cluster = Cluster.of("test", "local[3]");
      cluster.context();
    }
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void resultsKeepTheJobsOrderThoughTheFirstEndsLast() {
    List<Square> jobs = IntStream.range(0, 7).mapToObj(Square::new).toList();

    assertThat(workers.run(jobs)).containsExactly(0, 1, 4, 9, 16, 25, 36);
    assertThat(workers.jobsByExecutor()).isEqualTo(Map.of("driver", 7L));
    assertThat(workers.run(List.<Square>of())).isEmpty();
  }

  @Test
  void matricesArriveWhole() {
    Job<Matrix> job = () -> Matrix.of(2, 2, new double[] {1, -0.0, Math.PI, 1e-310});
    try (Matrix matrix = workers.run(List.of(job)).get(0)) {
      assertThat(matrix.toArray()).containsExactly(1, -0.0, Math.PI, 1e-310);
    }
  }

  @Test
  void largeJobsArriveWhole() {
    double[] values = new Random(1).doubles(500_000).toArray();
    Job<double[]> job = () -> values;
    assertThat(workers.run(List.of(job, job)).get(1)).isEqualTo(values);
  }

  @Test
  void executorClosesItsCopyOfEachResult() {
    Job<Resource> job = Resource::new;

    assertThat(workers.run(List.of(job, job))).hasSize(2);
    assertThat(CLOSED).hasValue(2);
  }

  @Test
  void jobsOwnExceptionReachesTheCaller() {
    Job<Integer> bad =
        () -> {
          throw new InvalidProblemException("initial", "It is not finite.", "Change it.");
        };

    assertThatThrownBy(() -> workers.run(List.of(new Square(2), bad)))
        .isInstanceOf(InvalidProblemException.class)
        .hasMessageContaining("not finite");
  }

  @Test
  void tasksAreAsFewAsTheSlotsUnlessTheirResultsWouldBeLarge() {
    assertThat(SparkWorkers.taskCount(100, 8, 1e6)).isEqualTo(8);
    assertThat(SparkWorkers.taskCount(3, 8, 1e6)).isEqualTo(3);
    assertThat(SparkWorkers.taskCount(100, 8, 7e8)).isEqualTo(24);
    assertThat(SparkWorkers.taskCount(100, 8, 1e12)).isEqualTo(100);
  }

  private record Square(int n) implements Job<Integer> {
    @Override
    public Integer run() {
      LockSupport.parkNanos(n == 0 ? 200_000_000 : 0);
      return n * n;
    }
  }

  private record Resource() implements Serializable, AutoCloseable {
    @Override
    public void close() {
      CLOSED.incrementAndGet();
    }
  }
}
