package org.petnn.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Threads;
import org.petnn.core.run.Residents;

/**
 * The values that an executor keeps between tasks. The driver numbers each set of them, and every
 * task says which sets are still in use, so freeing one takes no Spark job of its own.
 *
 * <p>A cached RDD would do the same with a broadcast for every stage's input, and with a block
 * manager that neither counts native memory nor knows when a task is still using it.
 */
final class ResidentStore {
  /** On the driver: the numbers of the sets that are not closed. */
  private static final Set<Long> OPEN = new HashSet<>();

  private static long issued;

  /** On an executor. */
  private static final Map<Key, Entry> ENTRIES = new ConcurrentHashMap<>();

  private ResidentStore() {}

  /** One value of a set. */
  record Key(long set, int index) implements Serializable {}

  /** The open sets at one moment. A class, because Kryo cannot send a record. */
  static final class InUse implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long[] open = OPEN.stream().mapToLong(Long::longValue).sorted().toArray();
    private final long newest = issued;

    /** A task that runs late knows nothing of the sets that came after it. */
    private boolean includes(long set) {
      return set > newest || Arrays.binarySearch(open, set) >= 0;
    }
  }

  /** The value is not in this process, and the task did not bring its source. */
  static final class AbsentException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  static synchronized long openSet() {
    OPEN.add(++issued);
    return issued;
  }

  static synchronized void closeSet(long set) {
    OPEN.remove(set);
  }

  static synchronized InUse inUse() {
    return new InUse();
  }

  /** Frees the values of closed sets. */
  static void retain(InUse inUse) {
    ENTRIES.forEach(
        (key, entry) -> {
          if (!inUse.includes(key.set)) {
            synchronized (entry) {
              ENTRIES.remove(key, entry);
              entry.free();
            }
          }
        });
  }

  /** Answers a query, after building the value if it is not here and the source is given. */
  @SuppressWarnings("unchecked") // A set's values all come from sources of one type.
  static <V extends Residents.Value, R extends Serializable> R ask(
      Key key, Residents.@Nullable Source<V> source, Residents.Query<V, R> query) {
    while (true) {
      Entry entry = ENTRIES.computeIfAbsent(key, unused -> new Entry());
      synchronized (entry) {
        // Another task may have removed the entry while this one waited for it.
        if (entry.equals(ENTRIES.get(key))) {
          if (entry.value == null) {
            if (source == null) {
              throw new AbsentException();
            }
            entry.value = source.build(Threads.SERIAL);
          }
          return query.on((V) entry.value);
        }
      }
    }
  }

  private static final class Entry {
    private Residents.@Nullable Value value;

    void free() {
      if (value != null) {
        value.close();
        value = null;
      }
    }
  }
}
