package org.petnn.jobs.folder;

import java.io.IOException;

/** A state's file was read, and is cut off or corrupted. A failure to read it is something else. */
public final class DamagedStateException extends IOException {
  private static final long serialVersionUID = 1L;

  DamagedStateException(String clause, Throwable cause) {
    super(clause + ".", cause);
  }
}
