package org.petnn.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.petnn.core.run.Cost;
import org.petnn.core.run.Job;

class DevicesTest {
  @Test
  void addressIsTheCudaDeviceNumber() {
    assertThat(Devices.index("3", OptionalInt.of(4))).isEqualTo(3);
    assertThatThrownBy(() -> Devices.index("4", OptionalInt.of(4))).hasMessageContaining("0 to 3");
    assertThatThrownBy(() -> Devices.index("GPU-8f6c", OptionalInt.of(4)))
        .hasMessageContaining("discovery script");
  }

  /** A real worker runs the shipped discovery script, and a made-up nvidia-smi lists two GPUs. */
  @Test
  @Timeout(300)
  void eachExecutorGetsItsOwnGpuAndRefusesToComputeWithoutIt(@TempDir Path folder)
      throws IOException, InterruptedException {
    script(folder.resolve("nvidia-smi"), "printf '5\\n7\\n'");
    Path discovery =
        script(
            folder.resolve("discover"),
            "PATH='%s':$PATH exec '%s'".formatted(folder, shippedDiscoveryScript()));
    var settings =
        new SparkProperties(
            Map.of(
                "spark.worker.resource.gpu.amount", "2",
                "spark.worker.resource.gpu.discoveryScript", discovery.toString(),
                "spark.executor.resource.gpu.amount", "1",
                "spark.executor.cores", "1",
                "spark.executor.memory", "768m"));
    Job<Integer> job = () -> 1;
    try (settings;
        Cluster cluster = Cluster.of("test", "local-cluster[1,2,2048]");
        Placement placement =
            Placement.choose(Placement.Choice.AUTO, new Cost(1e12, 1, 1, 1, 1, 1, 1), cluster)) {
      while (ExecutorArrival.count(cluster.context()) < 2) {
        Thread.sleep(50);
      }
      assertThat(Diagnosis.ofExecutors(cluster).values())
          .extracting(executor -> executor.facts().get("GPU from Spark"))
          .containsExactlyInAnyOrder("5", "7");
      assertThatThrownBy(() -> placement.workers().run(List.of(job)))
          .isInstanceOf(ClusterException.class)
          .hasMessageMatching("Spark gave this task GPU [57], but .*");
    }
  }

  private static Path shippedDiscoveryScript() {
    Path inCheckout = Path.of("conf", "discover-gpus.sh");
    return (Files.exists(inCheckout) ? inCheckout : Path.of("..").resolve(inCheckout))
        .toAbsolutePath();
  }

  private static Path script(Path file, String line) throws IOException {
    Files.writeString(file, "#!/bin/sh\n" + line + "\n");
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }
}
