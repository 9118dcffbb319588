package org.petnn.core.run;

import java.io.Serializable;
import java.util.List;
import org.petnn.core.linalg.Threads;

/**
 * Values that stay in the processes which built them, so that only queries and answers travel. A
 * value that is lost with its process is built again.
 *
 * @param <V> the type of each value
 */
public interface Residents<V extends Residents.Value> extends AutoCloseable {
  /** Puts query n to value n, for every n, and returns the answers in that order. */
  <R extends Serializable> List<R> ask(List<? extends Query<V, R>> queries);

  /** Frees the values. */
  @Override
  void close();

  /** Something that holds native memory. One thread uses it at a time. */
  interface Value extends AutoCloseable {
    @Override
    void close();
  }

  /**
   * Builds a value, the same one in any process.
   *
   * @param <V> the value's type
   */
  interface Source<V> extends Serializable {
    V build(Threads threads);
  }

  /**
   * A question whose answer does not depend on those that were asked before it.
   *
   * @param <V> the value's type
   * @param <R> the answer, which is the caller's to close, as a {@link Job}'s result is
   */
  interface Query<V, R extends Serializable> extends Serializable {
    R on(V value);
  }
}
