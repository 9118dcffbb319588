package org.petnn.jobs.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds out whether a person is watching stderr. */
final class Terminal {
  private Terminal() {}

  /** Java's console speaks only of stdin and stdout, so Linux is asked about stderr itself. */
  @SuppressWarnings("SystemConsoleNull") // Before Java 22 there is no other test.
  static boolean isOnStderr() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return System.console() != null;
    }
  }
}
