package org.petnn.jobs.regression;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.petnn.jobs.folder.SweepResults.Row;

/**
 * The judgement of one member, or of a single run.
 *
 * @param measure by which the errors were compared, or would be
 * @param reason a clause; empty if there is nothing to add
 */
public record Verdict(
    String name,
    Kind kind,
    String reason,
    @Nullable Measure measure,
    @Nullable Row now,
    @Nullable Row before) {

  /** How a member stands. Only a regression fails the comparison. */
  public enum Kind {
    OK,
    IMPROVED,
    NEW,
    REGRESSION;

    public String word() {
      return this == REGRESSION ? name() : name().toLowerCase(Locale.ROOT);
    }
  }

  public boolean isRegression() {
    return kind == Kind.REGRESSION;
  }
}
