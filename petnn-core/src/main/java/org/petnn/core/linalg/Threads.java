package org.petnn.core.linalg;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Parallel loops in this process. The caller works too, loops may nest, and no result depends on
 * the number of threads.
 */
public final class Threads implements AutoCloseable {
  /** Runs everything on the caller's thread. */
  public static final Threads SERIAL = new Threads(1);

  private final int count;
  private final @Nullable ForkJoinPool pool;

  public Threads(int count) {
    this.count = count;
    this.pool = count > 1 ? new ForkJoinPool(count - 1, Threads::worker, null, false) : null;
  }

  /** One thread a core. */
  public static Threads available() {
    return new Threads(Runtime.getRuntime().availableProcessors());
  }

  public int count() {
    return count;
  }

  /**
   * Calls the body for 0 ≤ index &lt; size, starting them in that order.
   *
   * @throws CancellationException if the calling thread has been interrupted; it stays so
   */
  public void forEach(int size, IntConsumer body) {
    requireNotInterrupted();
    if (pool == null || size < 2) {
      for (int index = 0; index < size; index++) {
        requireNotInterrupted();
        body.accept(index);
      }
      return;
    }
    Loop loop = new Loop(size, body);
    for (int helper = 1; helper < Math.min(count, size); helper++) {
      pool.execute(loop);
    }
    loop.run();
    loop.await();
  }

  public <T> List<T> map(int size, IntFunction<T> body) {
    List<T> results = new ArrayList<>(Collections.nCopies(size, null));
    forEach(size, index -> results.set(index, body.apply(index)));
    return results;
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdown();
    }
  }

  private static void requireNotInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The computation was interrupted");
    }
  }

  /** A pool's own threads have the system class loader, which under spark-submit has no petnn. */
  private static ForkJoinWorkerThread worker(ForkJoinPool pool) {
    ForkJoinWorkerThread thread = ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(pool);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    return thread;
  }

  /** The caller waits only for indices that another thread has started, so nesting cannot block. */
  private static final class Loop implements Runnable {
    /** Waking a parked thread takes about as long as this. */
    private static final long SPIN_NANOS = 50_000;

    private final int size;
    private final IntConsumer body;
    private final AtomicInteger next = new AtomicInteger();
    private final Semaphore done = new Semaphore(0);
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Loop(int size, IntConsumer body) {
      this.size = size;
      this.body = body;
    }

    @Override
    public void run() {
      int finished = 0;
      for (int index = next.getAndIncrement(); index < size; index = next.getAndIncrement()) {
        try {
          if (failure.get() == null) {
            body.accept(index);
          }
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        }
        finished++;
      }
      done.release(finished);
    }

    void await() {
      long start = System.nanoTime();
      while (done.availablePermits() < size && System.nanoTime() - start < SPIN_NANOS) {
        Thread.onSpinWait();
      }
      done.acquireUninterruptibly(size);
      Throwable thrown = failure.get();
      if (thrown instanceof RuntimeException exception) {
        throw exception;
      } else if (thrown instanceof Error error) {
        throw error;
      }
    }
  }
}
