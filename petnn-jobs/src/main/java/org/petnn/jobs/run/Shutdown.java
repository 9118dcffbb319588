package org.petnn.jobs.run;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** An action for SIGTERM and Ctrl-C, for as long as this object is open. */
public final class Shutdown implements AutoCloseable {
  /** Native libraries are unloaded at exit, and a thread that is still inside one would crash. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook;

  public Shutdown(Runnable action) {
    hook = new Thread(() -> runThenWait(action), "petnn-shutdown");
    if (!isUnderWay()) {
      Runtime.getRuntime().addShutdownHook(hook);
    }
  }

  /** Spark stops itself at shutdown, and the failures that follow are not the run's. */
  public static boolean isUnderWay() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException expected) {
      // The hook is running, and has just been released.
    }
  }

  private void runThenWait(Runnable action) {
    action.run();
    try {
      closed.await(GRACE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
