package org.petnn.spark.storage;

import java.io.Closeable;
import java.io.IOException;

/** The sole right to write a folder. It ends when it is closed or when its process dies. */
public interface FolderLock extends Closeable {
  /**
   * To be called before writing.
   *
   * @throws FolderBusyException if this process stalled for so long that another took over
   */
  void verify() throws IOException;
}
