package org.petnn.spark.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class LeaseLockTest {
  private static final Duration SHORT = Duration.ofMillis(200);
  private static final Duration ENDLESS = Duration.ofDays(1);

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    folder = Folder.at(temporary.toString());
  }

  @Test
  void livingHolderKeepsOthersOut() throws IOException {
    try (FolderLock held = LeaseLock.acquire(folder, SHORT)) {
      assertThatThrownBy(() -> LeaseLock.acquire(folder, Duration.ofSeconds(20)))
          .isInstanceOf(FolderBusyException.class);
      held.verify();
    }
    assertThat(folder.list()).isEmpty();
  }

  @Test
  void silentHolderOnAnotherMachineLosesAfterATerm() throws IOException {
    folder.write(".lease-7", "1 elsewhere".getBytes(UTF_8));

    try (FolderLock taken = LeaseLock.acquire(folder, SHORT)) {
      taken.verify();
      assertThat(folder.list()).doesNotContain(".lease-7");
    }
  }

  @Test
  void deadHolderOnThisMachineLosesAtOnce() throws IOException {
    String owner;
    try (FolderLock first = LeaseLock.acquire(folder, ENDLESS)) {
      first.verify();
      owner = new String(folder.read(".lease-1"), UTF_8);
    }
    folder.write(".lease-1", owner.replaceFirst("\\d+", "2000000000").getBytes(UTF_8));

    try (FolderLock taken = LeaseLock.acquire(folder, ENDLESS)) {
      taken.verify();
      assertThat(folder.list()).containsExactly(".lease-2");
    }
  }

  @Test
  void holderThatWasOvertakenMayNotWrite() throws IOException, InterruptedException {
    try (FolderLock overtaken = LeaseLock.acquire(folder, SHORT)) {
      folder.write(".lease-1000000", "1 elsewhere".getBytes(UTF_8));
      Thread.sleep(SHORT.toMillis());

      assertThatThrownBy(overtaken::verify).hasMessageContaining("process 1 on elsewhere");
    }
    assertThat(folder.list()).contains(".lease-1000000");
  }
}
