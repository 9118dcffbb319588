package org.petnn.jobs.folder;

import java.util.Locale;

/** How far a run has come. One that was killed outright is still {@code running} on disk. */
public enum Status {
  RUNNING,
  COMPLETED,
  FAILED,
  INTERRUPTED;

  /** As the files spell it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
