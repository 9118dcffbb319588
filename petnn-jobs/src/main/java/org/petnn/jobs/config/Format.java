package org.petnn.jobs.config;

/** The version that a run's stored files carry. */
public final class Format {
  /** Raised when a release writes something that the one before it would misread. */
  public static final int VERSION = 1;

  private Format() {}

  /** Refuses a file that a later release wrote. */
  public static void requireKnown(Location file, long version) {
    if (version > VERSION) {
      throw file.error(
          "It has format version %d, and this petnn reads up to version %d."
              .formatted(version, VERSION),
          "Use the release that wrote it, or a later one.");
    }
  }
}
