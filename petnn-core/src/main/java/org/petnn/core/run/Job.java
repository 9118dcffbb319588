package org.petnn.core.run;

import java.io.Serializable;

/**
 * A piece of work that can run in any process, more than once, with the same result.
 *
 * @param <R> its result. One that holds native matrices is {@link AutoCloseable}, and a process
 *     that sends it elsewhere closes its own copy.
 */
public interface Job<R extends Serializable> extends Serializable {
  R run();
}
