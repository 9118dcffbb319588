package org.petnn.spark.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/**
 * A lock for file systems that have none, from their one atomic act: creating a file that is not
 * there.
 *
 * <p>The holder is the process that made the file {@code .lease-N} with the highest N, and it shows
 * that it lives by making the next one every few seconds. A newcomer takes that next number itself,
 * if the holder was a process of this machine that is gone, or if N has stood still for a whole
 * term. No clocks are compared, and a holder that wakes up late finds its number taken.
 */
final class LeaseLock implements FolderLock {
  static final Duration TERM = Duration.ofSeconds(30);

  private static final Logger LOG = LogManager.getLogger(LeaseLock.class);
  private static final String PREFIX = ".lease-";
  private static final int RENEWALS_A_TERM = 10;
  private static final int LOOKS_A_TERM = 100;
  private static final String MACHINE = machine();

  private final Folder folder;
  private final Duration term;
  private final Timer timer = new Timer("petnn-lease", true);
  private long number;
  private long renewed = System.nanoTime();
  private boolean held = true;

  private LeaseLock(Folder folder, Duration term, long number) {
    this.folder = folder;
    this.term = term;
    this.number = number;
  }

  static FolderLock acquire(Folder folder, Duration term) throws IOException {
    long seen = highest(folder);
    if (seen > 0 && !isAbandoned(folder, seen)) {
      seen = watch(folder, seen, term);
    }
    if (!advance(folder, seen)) {
      throw new FolderBusyException(folder, holder(folder));
    }
    LeaseLock lock = new LeaseLock(folder, term, seen + 1);
    lock.keepRenewing();
    return lock;
  }

  @Override
  public synchronized void verify() throws IOException {
    if (System.nanoTime() - renewed > term.toNanos() / 2) {
      renew();
    }
    if (!held) {
      throw new FolderBusyException(folder, holder(folder));
    }
  }

  @Override
  public synchronized void close() throws IOException {
    timer.cancel();
    renewed = System.nanoTime();
    if (held) {
      held = false;
      folder.delete(PREFIX + number);
    }
  }

  private void keepRenewing() {
    long period = term.toMillis() / RENEWALS_A_TERM;
    TimerTask renewal =
        new TimerTask() {
          @Override
          public void run() {
            try {
              renew();
            } catch (IOException e) {
              LOG.debug("The lease on {} was not renewed; trying again.", folder, e);
            }
          }
        };
    timer.schedule(renewal, period, period);
  }

  private synchronized void renew() throws IOException {
    long now = System.nanoTime();
    held = held && folder.exists(PREFIX + number) && advance(folder, number);
    if (held) {
      number++;
      renewed = now;
    }
  }

  /** Takes the number after the given one, unless another process has it or a higher one. */
  private static boolean advance(Folder folder, long from) throws IOException {
    String name = PREFIX + (from + 1);
    OutputStream created;
    try {
      created = folder.files().create(folder.file(name), false);
    } catch (FileAlreadyExistsException e) {
      return false;
    } catch (IOException e) { // HDFS has another exception for a file that is still open.
      if (folder.exists(name)) {
        return false;
      }
      throw e;
    }
    try (created) {
      created.write((ProcessHandle.current().pid() + " " + MACHINE).getBytes(UTF_8));
    }
    List<Long> numbers = numbers(folder);
    boolean highest = numbers.stream().allMatch(other -> other <= from + 1);
    for (long other : numbers) {
      if (highest ? other <= from : other == from + 1) {
        folder.delete(PREFIX + other);
      }
    }
    return highest;
  }

  /** Returns the number to go on from, once the holder has left or let its term pass. */
  private static long watch(Folder folder, long seen, Duration term) throws IOException {
    LOG.info("{} is locked. Waiting up to {} s for a sign of life.", folder, term.toSeconds());
    for (int look = 0; look < LOOKS_A_TERM; look++) {
      try {
        Thread.sleep(term.toMillis() / LOOKS_A_TERM);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Interrupted while waiting for " + folder);
      }
      long now = highest(folder);
      if (now == 0) {
        return 0;
      } else if (now != seen) {
        throw new FolderBusyException(folder, holder(folder));
      }
    }
    return seen;
  }

  private static boolean isAbandoned(Folder folder, long number) throws IOException {
    String[] owner = owner(folder, number);
    return owner.length == 2
        && owner[1].equals(MACHINE)
        && owner[0].matches("\\d{1,18}")
        && ProcessHandle.of(Long.parseLong(owner[0])).isEmpty();
  }

  private static String holder(Folder folder) throws IOException {
    String[] owner = owner(folder, highest(folder));
    return owner.length == 2
        ? "process " + owner[0] + " on " + owner[1].replaceFirst(" .*", "")
        : "another process";
  }

  /** The process id and the machine, unless the file is gone or not yet written. */
  private static String[] owner(Folder folder, long number) throws IOException {
    try {
      return new String(folder.read(PREFIX + number), UTF_8).split(" ", 2);
    } catch (FileNotFoundException e) {
      return new String[0];
    }
  }

  private static long highest(Folder folder) throws IOException {
    return numbers(folder).stream().reduce(0L, Math::max);
  }

  private static List<Long> numbers(Folder folder) throws IOException {
    return folder.list().stream()
        .filter(name -> name.matches("\\.lease-\\d{1,18}"))
        .map(name -> Long.valueOf(name.substring(PREFIX.length())))
        .toList();
  }

  /** The host, and on Linux what its process ids refer to: containers may share a host name. */
  private static String machine() {
    String host = ManagementFactory.getRuntimeMXBean().getName().replaceFirst(".*@", "");
    try {
      return host
          + " "
          + Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip()
          + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException notLinux) {
      return host;
    }
  }
}
