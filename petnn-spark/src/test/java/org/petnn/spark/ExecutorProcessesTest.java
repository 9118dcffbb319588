package org.petnn.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.petnn.core.linalg.Threads;
import org.petnn.core.run.Job;
import org.petnn.core.run.Residents;

/** What only real executor processes show. */
@Timeout(240)
class ExecutorProcessesTest {
  /** In an executor: the values that have been built, and those that have not been freed. */
  private static final AtomicInteger BUILT = new AtomicInteger();

  private static final AtomicInteger ALIVE = new AtomicInteger();

  @Test
  void valuesStayWithTheirExecutorAndOutliveIt() {
    var site =
        new SparkProperties(
            Map.of(
                "spark.default.parallelism",
                "12",
                "spark.executor.extraJavaOptions",
                "-XX:+UseG1GC -XX:TieredStopAtLevel=1"));
    try (site;
        Cluster cluster = Cluster.of("test", "local-cluster[2,1,768]")) {
      assertThat(cluster.slots()).isEqualTo(2);
      var workers = new SparkWorkers(cluster, Threads.SERIAL, 0, 2);
      Job<String> collector =
          () ->
              ManagementFactory.getGarbageCollectorMXBeans().stream()
                  .map(GarbageCollectorMXBean::getName)
                  .findFirst()
                  .orElseThrow();
      assertThat(workers.run(List.of(collector)).get(0)).startsWith("G1");

      List<Build> sources = IntStream.range(0, 5).mapToObj(Build::new).toList();
      try (Residents<Held> values = workers.keep(sources)) {
        List<Seen> first = values.ask(Collections.nCopies(5, new Look(0)));
        assertThat(first).extracting(Seen::number).containsExactly(0, 1, 2, 3, 4);
        assertThat(first.stream().map(Seen::process).distinct()).hasSize(2);
        List<Seen> later = values.ask(Collections.nCopies(5, new Look(0)));
        for (int round = 0; round < 5; round++) {
          assertThat(values.ask(Collections.nCopies(5, new Look(0)))).isEqualTo(later);
        }
        assertThat(later).extracting(Seen::built).containsExactly(2, 2, 3, 3, 3);

        long killed = first.get(0).process();
        List<Seen> after = values.ask(Collections.nCopies(5, new Look(killed)));
        assertThat(after).extracting(Seen::number).containsExactly(0, 1, 2, 3, 4);
        assertThat(after).extracting(Seen::process).doesNotContain(killed);
      }
      try (Residents<Held> next = workers.keep(List.of(new Build(9)))) {
        assertThat(next.ask(List.of(new Look(0))).get(0).alive()).isEqualTo(1);
      }
    }
  }

  @Test
  void dynamicAllocationIsPlannedForAtItsLimit() {
    var site =
        new SparkProperties(
            Map.of(
                "spark.dynamicAllocation.enabled",
                "true",
                "spark.dynamicAllocation.maxExecutors",
                "3",
                "spark.executor.cores",
                "4",
                "spark.task.cpus",
                "2"));
    try (site;
        Cluster cluster = Cluster.of("test", "local-cluster[3,4,768]")) {
      assertThat(cluster.expectedSlots()).isEqualTo(6);
      assertThat(cluster.slots()).as("no executor yet").isEqualTo(1);
    }
  }

  @Test
  void executorsThatCannotStartEndTheRunWithTheirReason() {
    var site =
        new SparkProperties(
            Map.of("spark.executor.extraJavaOptions", "-XX:+UseG1GC -XX:+UseSerialGC"));
    try (site;
        Cluster cluster = Cluster.of("test", "local-cluster[2,1,768]")) {
      assertThatThrownBy(cluster::context)
          .isInstanceOf(ClusterException.class)
          .hasMessageContainingAll("keep exiting", "Multiple garbage collectors selected");
    }
  }

  private record Held(int number) implements Residents.Value {
    @Override
    public void close() {
      ALIVE.decrementAndGet();
    }
  }

  private record Build(int number) implements Residents.Source<Held> {
    @Override
    public Held build(Threads threads) {
      BUILT.incrementAndGet();
      ALIVE.incrementAndGet();
      return new Held(number);
    }
  }

  private record Seen(int number, long process, int built, int alive) implements Serializable {}

  /** Ends the given process in the middle of its task. */
  private record Look(long fatalTo) implements Residents.Query<Held, Seen> {
    @Override
    public Seen on(Held value) {
      long process = ProcessHandle.current().pid();
      if (process == fatalTo) {
        Runtime.getRuntime().halt(1);
      }
      return new Seen(value.number, process, BUILT.get(), ALIVE.get());
    }
  }
}
