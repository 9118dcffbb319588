package org.petnn.spark;

/** The cluster cannot give what was asked of it. The message has the cause and the remedy. */
public final class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ClusterException(String message) {
    super(message);
  }

  ClusterException(String message, Throwable cause) {
    super(message, cause);
  }
}
