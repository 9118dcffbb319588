package org.petnn.core.expression.algebra;

import org.jspecify.annotations.Nullable;

/** An operation that cannot be done. Whoever knows the text turns it into a located error. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final String TOO_MANY = "expands to too many terms";

  private final transient @Nullable Term culprit;
  private final String predicate;
  private final String remedy;

  /**
   * A refusal of one term or, if that is null, of whatever is being worked on.
   *
   * @param predicate completes a sentence whose subject is the quoted expression
   */
  public Refusal(@Nullable Term culprit, String predicate, String remedy) {
    super(predicate);
    this.culprit = culprit;
    this.predicate = predicate;
    this.remedy = remedy;
  }

  static Refusal exhaustion() {
    return new Refusal(
        null,
        TOO_MANY,
        "Shorten its ranges, lower its powers, or write a nested sum as a product of sums.");
  }

  /** Whether the budget ran out, which is not the fault of the last small step. */
  public boolean exhausted() {
    return predicate.equals(TOO_MANY);
  }

  public @Nullable Term culprit() {
    return culprit;
  }

  public String reason(String subject) {
    return subject + " " + predicate + ".";
  }

  public String remedy() {
    return remedy;
  }
}
