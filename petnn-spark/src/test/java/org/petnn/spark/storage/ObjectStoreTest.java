package org.petnn.spark.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** File systems with weaker rules than HDFS. .ci/checks/s3 runs the real S3A connector. */
@Timeout(120)
class ObjectStoreTest {
  private static final String IMPLEMENTATION = "spark.hadoop.fs.store.impl";
  private static final int RIVALS = 4;

  @TempDir java.nio.file.Path temporary;

  @BeforeAll
  static void register() {
    System.setProperty(IMPLEMENTATION, Store.class.getName());
  }

  @AfterAll
  static void unregister() {
    System.clearProperty(IMPLEMENTATION);
  }

  @Test
  void replacesAFileWhereRenamingOntoItThrows() throws IOException {
    Folder folder = Folder.at("store:" + temporary);
    folder.write("file", "old".getBytes(UTF_8));
    folder.write("file", "new".getBytes(UTF_8));
    assertThat(temporary.resolve("file")).hasContent("new");
    assertThat(folder.list()).containsExactly("file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"file:", "store:"})
  void oneOfSeveralNewcomersGetsTheLease(String scheme) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(RIVALS);
    try {
      for (int round = 0; round < (scheme.equals("file:") ? 100 : 5); round++) {
        Folder folder = Folder.at(scheme + temporary).child("run-" + round);
        folder.createNew();
        var start = new CyclicBarrier(RIVALS);
        Callable<Boolean> rival =
            () -> {
              start.await();
              return LeaseLock.advance(folder, 0).isPresent();
            };
        int winners = 0;
        for (Future<Boolean> won : threads.invokeAll(Collections.nCopies(RIVALS, rival))) {
          winners += won.get() ? 1 : 0;
        }
        assertThat(winners).isEqualTo(1);
      }
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void leaseIsRenewedAndGivenUp() throws IOException, InterruptedException {
    Folder folder = Folder.at("store:" + temporary);
    Duration term = Duration.ofMillis(200);
    try (FolderLock held = LeaseLock.acquire(folder, term)) {
      Thread.sleep(term.toMillis());
      held.verify();
      assertThat(folder.list()).isNotEmpty().noneMatch(name -> name.startsWith(".lease-1."));
    }
    assertThat(folder.list()).isEmpty();
  }

  /** As S3A does, it checks and later creates, and refuses to rename onto a file by throwing. */
  public static final class Store extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public FSDataOutputStream create(
        Path file, boolean overwrite, int buffer, short copies, long block, Progressable progress)
        throws IOException {
      if (!overwrite && exists(file)) {
        throw new FileAlreadyExistsException(file.toString());
      }
      java.util.concurrent.locks.LockSupport.parkNanos(5_000_000);
      return super.create(file, true, buffer, copies, block, progress);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      if (exists(to)) {
        throw new FileAlreadyExistsException(to.toString());
      }
      return super.rename(from, to);
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }
}
