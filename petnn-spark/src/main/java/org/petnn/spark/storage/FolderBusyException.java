package org.petnn.spark.storage;

import java.io.IOException;

/** Another living process is writing a folder. */
public final class FolderBusyException extends IOException {
  private static final long serialVersionUID = 1L;

  FolderBusyException(Object folder, String holder) {
    super(folder + " is being written by " + holder + ".");
  }
}
