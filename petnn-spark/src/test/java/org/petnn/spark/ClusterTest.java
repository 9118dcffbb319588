package org.petnn.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import org.apache.spark.SparkEnv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lokal                 | is not a Spark master
          local[0]              | is not a Spark master
          local[99999999999]    | is not a Spark master
          local-cluster[2,1]    | local-cluster[EXECUTORS,CORES,MIB]
          local-cluster[2,1,2]  | in MiB
          spark://localhost     | spark://HOST:PORT
          yarn                  | Use spark-submit
          """)
  void refusesUnusableMasters(String master, String remedy) {
    assertThatThrownBy(() -> Cluster.of("test", master))
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining(remedy);
  }

  @Test
  void refusesMasterThatHasGoneAway() throws IOException {
    String url;
    try (var master = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      url = "spark://127.0.0.1:" + master.getLocalPort();
      assertThat(Cluster.of("test", url).isEmbedded()).isFalse();
    }
    assertThatThrownBy(() -> Cluster.of("test", url))
        .hasMessageContaining("No Spark master answers");
  }

  @Test
  void embeddedMastersHaveTheirThreadsAsSlots() {
    assertThat(Cluster.of("test", "local").slots()).isEqualTo(1);
    assertThat(Cluster.of("test", "local[7,2]").slots()).isEqualTo(7);
    assertThat(Cluster.of("test", null).slots())
        .isEqualTo(Runtime.getRuntime().availableProcessors());
  }

  @Test
  void inClusterDeployModeSparkStartsBeforeAnyOtherWork() {
    var submitted =
        new SparkProperties(
            Map.of(
                "spark.submit.deployMode",
                "cluster",
                "spark.master",
                "local[1]",
                "spark.ui.enabled",
                "false",
                "spark.log.level",
                "ERROR"));
    try (submitted;
        Cluster cluster = Cluster.of("test", null)) {
      assertThat(SparkEnv.get().conf().get("spark.master")).isEqualTo(cluster.master());
    }
  }

  @Test
  void sparkSubmitsMasterWins() {
    try (var submitted =
        new SparkProperties(Map.of("spark.submit.deployMode", "client", "spark.master", "yarn"))) {
      assertThat(Cluster.of("test", "local[3]").master())
          .isEqualTo(submitted.settings().get("spark.master"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"local[2]", "local-cluster[2,1,1024]"})
  void refusesGpusWhereThereAreNone(String master) {
    var gpus = new SparkProperties(Map.of("spark.executor.resource.gpu.amount", "1"));
    try (gpus) {
      assertThatThrownBy(() -> Cluster.of("test", master)).hasMessageContaining("ask for a GPU");
    }
  }
}
