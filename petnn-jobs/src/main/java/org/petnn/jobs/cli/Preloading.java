package org.petnn.jobs.cli;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.apache.logging.log4j.LogManager;
import org.petnn.spark.storage.Folder;

/**
 * Starts Hadoop's local file system and Log4j on a second core, while the first reads and plans the
 * problem. Together they would be a quarter of a short run.
 */
final class Preloading {
  private final CompletableFuture<Void> done =
      CompletableFuture.runAsync(Preloading::load, Preloading::inBackground);

  /** To be called before anything logs: Log4j drops what arrives while it is being configured. */
  void await() {
    done.join();
  }

  private static void load() {
    try {
      Folder.at(".").exists();
    } catch (IOException e) {
      LogManager.getLogger(Preloading.class).debug("The working directory cannot be read.", e);
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "petnn-preloading");
    thread.setDaemon(true);
    thread.start();
  }
}
