package org.petnn.jobs.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.SweepResults.Row;
import org.petnn.jobs.run.Endings;
import org.petnn.jobs.sweep.SweepProgress;

/** A sweep's progress on stderr: a line for each member that ends, and a bar on a terminal. */
final class SweepDisplay implements SweepProgress {
  private static final long LONGEST_SILENCE = Duration.ofSeconds(30).toNanos();
  private static final int BAR_WIDTH = 20;
  private static final int MEMBERS_NAMED = 4;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal;
  private long startNanos = System.nanoTime();
  private long shownNanos = startNanos;
  private int endedHere;
  private double secondsPerMember;

  SweepDisplay(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  /** The best that is known of a member's error. */
  static String error(Row row) {
    if (row.relError() != null) {
      return Figures.of(row.relError());
    }
    return row.errorEstimate() == null ? "" : Figures.of(row.errorEstimate()) + " (estimate)";
  }

  @Override
  public synchronized void note(String text) {
    line(text);
    startNanos = System.nanoTime();
  }

  @Override
  public synchronized void warning(String text) {
    line("warning: " + text);
  }

  @Override
  public synchronized void ended(Row member, List<String> warnings, int ended, int all) {
    endedHere++;
    secondsPerMember = (System.nanoTime() - startNanos) / 1e9 / endedHere;
    String head = "[" + ended + "/" + all + "] " + member.run() + " " + member.status();
    if (member.is(Status.COMPLETED)) {
      String error = error(member);
      line(
          head
              + " in "
              + Figures.duration(Objects.requireNonNullElse(member.wallSeconds(), 0.0))
              + (error.isEmpty() ? "" : ", error " + error));
      warnings.forEach(text -> warning(member.run() + ": " + text));
    } else {
      line(head + ". " + member.message());
    }
  }

  @Override
  public synchronized void running(List<Row> members, int ended, int all) {
    // The longest members go first, so this errs on the long side.
    String eta =
        endedHere == 0 ? "" : "  ETA " + Figures.duration(secondsPerMember * (all - ended));
    if (terminal) {
      int filled = (int) ((long) BAR_WIDTH * ended / all);
      String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
      err.append(ERASE_LINE)
          .format(Locale.ROOT, "[%s] %d/%d  %d running%s", bar, ended, all, members.size(), eta)
          .flush();
    } else if (!members.isEmpty() && System.nanoTime() - shownNanos >= LONGEST_SILENCE) {
      String some =
          members.stream()
              .limit(MEMBERS_NAMED)
              .map(m -> m.run() + " at t = " + Endings.time(Objects.requireNonNullElse(m.t(), 0.0)))
              .collect(Collectors.joining("; "));
      line("[%d/%d] %d running: %s%s".formatted(ended, all, members.size(), some, eta));
    }
  }

  private void line(String text) {
    err.println(terminal ? ERASE_LINE + text : text);
    shownNanos = System.nanoTime();
  }
}
