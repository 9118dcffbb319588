package org.petnn.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import org.junit.jupiter.api.Test;
import org.petnn.core.run.Cost;

class PlacementTest {
  /** A millisecond of blocks, far less than any Spark job takes. */
  private static final Cost SMALL = new Cost(3e7, 1e7, 2, 1e5, 10, 1000, 1e8);

  /** Half a minute of blocks on one core, with little to send back. */
  private static final Cost LARGE = new Cost(1e12, 1e9, 2, 1e6, 100, 1000, 1e9);

  @Test
  void smallStagesStayOnTheDriverWithoutAskingTheCluster() {
    assertThat(Placement.byCost(SMALL, 2, false, () -> fail("Spark was started")).onExecutors())
        .isFalse();
  }

  @Test
  void largeStagesGoToExecutorsThatHaveMoreCores() {
    assertThat(Placement.byCost(LARGE, 2, false, () -> 64).onExecutors()).isTrue();
    assertThat(Placement.byCost(LARGE, 8, false, () -> 4).onExecutors()).isFalse();
  }

  @Test
  void blocksThatTakeLongerToSendThanToComputeStay() {
    var bulky = new Cost(1e10, 1e9, 2, 1e10, 100, 1000, 1e9);
    assertThat(Placement.byCost(bulky, 2, false, () -> 64).onExecutors()).isFalse();
  }

  @Test
  void mastersOnThisMachineNeverPay() {
    for (String master : new String[] {"local[3]", "local-cluster[64,1,1024]"}) {
      try (Cluster cluster = Cluster.of("test", master);
          Placement placement = Placement.choose(Placement.Choice.AUTO, LARGE, cluster)) {
        assertThat(placement.name()).isEqualTo("driver");
        assertThat(placement.jobsByExecutor()).isEmpty();
      }
    }
  }

  @Test
  void embeddedMasterBoundsTheDriversThreads() {
    try (Cluster cluster = Cluster.of("test", "local[3]");
        Placement placement = Placement.choose(Placement.Choice.DRIVER, LARGE, cluster)) {
      assertThat(placement.workers().slots()).isEqualTo(3);
    }
  }
}
