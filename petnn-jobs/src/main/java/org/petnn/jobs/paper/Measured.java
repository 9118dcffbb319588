package org.petnn.jobs.paper;

import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.petnn.core.space.Magnitude;
import org.petnn.jobs.config.ProblemDocument;
import org.petnn.jobs.folder.Metrics;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.Summary;
import org.petnn.jobs.folder.SweepFolder;
import org.petnn.jobs.folder.SweepResults;
import org.petnn.spark.storage.Folder;

/**
 * What the runs of one row have given so far.
 *
 * @param members those that have started
 * @param planned how many members the row has in its sweep
 */
record Measured(Exhibit.Row row, List<Member> members, int planned) {
  private static final Map<String, String> DEFAULTS =
      Map.of("method", "petnn", "time.scheme", "auto");

  record Member(RunFolder folder, ProblemDocument config, Summary summary, Metrics metrics) {}

  /** Reads the row's members from the folder that holds the sweeps. */
  static Measured of(Exhibit.Row row, Folder sweeps) throws IOException {
    if (!row.hasRuns()) {
      return new Measured(row, List.of(), 0);
    }
    SweepFolder sweep = new SweepFolder(sweeps.child(row.sweep()));
    List<Member> members = new ArrayList<>();
    int planned = 0;
    if (sweep.holdsSweep()) {
      for (SweepResults.Row result : sweep.results().rows()) {
        if (row.name().equals(result.values().get("name"))) {
          planned++;
          RunFolder run = sweep.member(result.run());
          Summary summary = run.holdsRun() ? run.summaryIfWhole().orElse(null) : null;
          if (summary != null) {
            members.add(new Member(run, run.config(), summary, run.metrics()));
          }
        }
      }
    }
    return new Measured(row, members, planned);
  }

  boolean started() {
    return !members.isEmpty();
  }

  boolean completed() {
    return started() && members.size() == planned && count(Status.COMPLETED) == planned;
  }

  boolean failed() {
    return count(Status.FAILED) > 0;
  }

  long count(Status status) {
    return members.stream().filter(member -> member.summary.status() == status).count();
  }

  boolean isPetnn() {
    return has("method", "petnn");
  }

  /** Whether the solver chose its own steps, in place of the paper's fixed ones. */
  boolean usesAuto() {
    return (isPetnn() || has("method", "ednn")) && has("time.scheme", "auto");
  }

  boolean hasWarnings() {
    return members.stream().anyMatch(member -> !member.summary.warnings().isEmpty());
  }

  /** The mean wall time of a run. */
  double seconds() {
    return members.stream().mapToDouble(member -> member.summary.wallSeconds()).average().orElse(0);
  }

  /**
   * A column of the metrics over the members, by time. A time that one of them has not reached is
   * left out, because a mean over the survivors would flatter the method.
   */
  NavigableMap<Double, DoubleSummaryStatistics> curve(String column) {
    NavigableMap<Double, DoubleSummaryStatistics> curve = new TreeMap<>();
    for (Member member : members) {
      List<@Nullable Magnitude> times = member.metrics.column("t");
      List<@Nullable Magnitude> values = member.metrics.column(column);
      for (int n = 0; n < times.size(); n++) {
        Magnitude t = times.get(n);
        Magnitude value = values.get(n);
        if (t != null && value != null) {
          curve
              .computeIfAbsent(t.toDouble(), time -> new DoubleSummaryStatistics())
              .accept(value.toDouble());
        }
      }
    }
    curve.values().removeIf(values -> values.getCount() < members.size());
    return curve;
  }

  /** The mean at a saved time. */
  OptionalDouble at(String column, double t) {
    DoubleSummaryStatistics values = curve(column).get(t);
    return values == null ? OptionalDouble.empty() : OptionalDouble.of(values.getAverage());
  }

  /** The last time at which the column is known. */
  OptionalDouble reached(String column) {
    Map.Entry<Double, DoubleSummaryStatistics> last = curve(column).lastEntry();
    return last == null ? OptionalDouble.empty() : OptionalDouble.of(last.getKey());
  }

  private boolean has(String key, String value) {
    return members.stream()
        .anyMatch(
            member -> member.config.text(key).orElse(DEFAULTS.getOrDefault(key, "")).equals(value));
  }
}
