package org.petnn.core.array;

import java.io.IOException;

/**
 * A file is not the NumPy file that it should be. The message is a clause that follows the file's
 * name, such as "is cut off".
 */
public final class ArrayFormatException extends IOException {
  private static final long serialVersionUID = 1L;

  private final String remedy;

  public ArrayFormatException(String clause, String remedy) {
    super(clause);
    this.remedy = remedy;
  }

  static ArrayFormatException cutOff(String detail) {
    return new ArrayFormatException("is cut off: " + detail, "Copy or download it again.");
  }

  static ArrayFormatException damaged(String detail) {
    return new ArrayFormatException("is damaged: " + detail, "Copy or download it again.");
  }

  /** A full sentence that says what to do. */
  public String remedy() {
    return remedy;
  }
}
