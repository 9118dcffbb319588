package org.petnn.core.sum.time;

/** No step can be taken from a state. */
public final class StepFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final String remedy;

  /** The reason continues "At t = …", and the remedy is a sentence. */
  public StepFailedException(String reason, String remedy) {
    super(reason + " " + remedy);
    this.reason = reason;
    this.remedy = remedy;
  }

  public String reason() {
    return reason;
  }

  public String remedy() {
    return remedy;
  }
}
