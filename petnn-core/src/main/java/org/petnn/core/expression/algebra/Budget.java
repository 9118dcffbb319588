package org.petnn.core.expression.algebra;

/**
 * A bound on symbolic work, so that an expression that blows up is refused within seconds. It
 * counts steps and not time, so the same expressions pass on every machine.
 */
public final class Budget {
  private static final long BASE = 4_000_000;
  private static final long PER_AXIS = 3_000;
  private static final long PER_CHARACTER = 30;

  private final long allowance;
  private long left;

  public Budget(int dimension, int textLength) {
    this.allowance = BASE + PER_AXIS * dimension + PER_CHARACTER * textLength;
    this.left = allowance;
  }

  /** Starts a new task with the full allowance. */
  public void renew() {
    left = allowance;
  }

  /** Refuses at once work that is known to be too much. */
  public void expect(long steps) {
    if (steps > left) {
      throw Refusal.exhaustion();
    }
  }

  public void spend(long steps) {
    expect(steps);
    left -= steps;
  }
}
