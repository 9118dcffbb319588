package org.petnn.jobs.paper;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.petnn.jobs.report.Wording;

/**
 * A statement about the last errors of some rows, as a rule that can be checked.
 *
 * @param rows by their labels
 * @param others for {@link Rule#BELOW}, the row that each of {@code rows} is compared with
 */
record Claim(String says, Rule rule, double limit, List<String> rows, List<String> others) {
  /** What must not exceed the limit. In lower case, these are keys of the published figures. */
  enum Rule {
    /** The largest error. */
    AT_MOST,
    /** The largest error less the smallest. */
    BAND,
    /** The largest error over the smallest. */
    WITHIN,
    /** The largest ratio of a row's error to its counterpart's. */
    BELOW
  }

  enum Outcome {
    HELD("held"),
    FAILED("did not hold"),
    UNTESTED("not tested");

    final String words;

    Outcome(String words) {
      this.words = words;
    }
  }

  record Finding(String says, Outcome outcome, String evidence) {}

  /** Judges by each label's error, which is infinite if its run failed and empty if unknown. */
  Finding judge(Function<String, OptionalDouble> error) {
    List<String> all = new ArrayList<>(rows);
    all.addAll(others);
    if (all.stream().map(error).anyMatch(OptionalDouble::isEmpty)) {
      return new Finding(says, Outcome.UNTESTED, "");
    }
    double[] values = all.stream().map(error).mapToDouble(OptionalDouble::orElseThrow).toArray();
    double figure = figure(values);
    String evidence =
        Double.isFinite(figure) && figure > 0
            ? evidence(figure)
            : all.stream()
                .map(label -> label + ": " + shown(error.apply(label).orElseThrow()))
                .collect(joining("; "));
    return new Finding(says, figure <= limit ? Outcome.HELD : Outcome.FAILED, evidence);
  }

  private double figure(double[] values) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (int n = 0; n < rows.size(); n++) {
      range.accept(rule == Rule.BELOW ? values[n] / values[rows.size() + n] : values[n]);
    }
    return switch (rule) {
      case AT_MOST, BELOW -> range.getMax();
      case BAND -> range.getMax() - range.getMin();
      case WITHIN -> range.getMax() / range.getMin();
    };
  }

  private String evidence(double figure) {
    String errors = Wording.error(figure) + ", limit " + Wording.error(limit);
    String ratios = Wording.number(figure, 3) + ", limit " + Wording.number(limit, 2);
    return switch (rule) {
      case AT_MOST -> "largest error " + errors;
      case BAND -> "width " + errors;
      case WITHIN, BELOW -> "largest ratio " + ratios;
    };
  }

  private static String shown(double error) {
    return Double.isFinite(error) ? Wording.error(error) : "failed";
  }
}
