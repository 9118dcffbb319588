package org.petnn.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BenchCommandTest {
  @Test
  void lastLineCountsTheBytesOfFiveSparkJobs() throws IOException {
    Invocation bench =
        Invocation.of(
            (Object[])
                ("bench stage --dimension 12 --rank 3 --hidden 6 --updated 30 --seconds 0"
                        + " --segments 4 --placement executors --master local[2]")
                    .split(" "));
    assertThat(bench.out())
        .as(bench.err())
        .containsPattern("segments +4\\R")
        .containsPattern("spark_jobs +5\\.0");
    JsonNode last = new ObjectMapper().readTree(bench.out().strip().replaceFirst("(?s).*\\R", ""));
    assertThat(last.fieldNames())
        .toIterable()
        .containsExactly(
            "seconds_per_stage", "bytes_per_stage", "driver_cpu_seconds", "executor_cpu_seconds");
    // At least the weights go out and the unknowns come back.
    assertThat(last.get("bytes_per_stage").asLong()).isGreaterThan(Double.BYTES * 12 * (39 + 30));
    assertThat(last.get("executor_cpu_seconds").asDouble()).isPositive();
  }

  @Test
  void refusesSegmentsThatAreNoCount() {
    Invocation bench = Invocation.of("bench", "stage", "--segments", "many");
    assertThat(bench.status()).isEqualTo(2);
    assertThat(bench.err()).contains("--segments");
  }
}
