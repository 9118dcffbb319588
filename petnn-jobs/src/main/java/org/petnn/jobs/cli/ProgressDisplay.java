package org.petnn.jobs.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Measurement;
import org.petnn.core.run.State;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.Summary;
import org.petnn.jobs.run.Endings;
import org.petnn.jobs.run.RunProgress;

/** A run's progress on stderr: one line with a bar on a terminal, plain lines elsewhere. */
final class ProgressDisplay implements RunProgress {
  private static final long REDRAW = Duration.ofMillis(100).toNanos();
  private static final long LONGEST_SILENCE = Duration.ofSeconds(30).toNanos();
  private static final int SAVED_LINES = 20;
  private static final int BAR_WIDTH = 20;
  private static final String ERASE_LINE = "\r\033[K";
  private static final String BOLD_YELLOW = "\033[1;33m";
  private static final String PLAIN = "\033[0m";

  private final PrintWriter err;
  private final boolean terminal;
  private final Settings.Time time;
  private final LongSupplier clock;

  private double firstTime = Double.NaN;
  private long firstNanos;
  private long shownNanos;
  private double shownTime = Double.NEGATIVE_INFINITY;
  private String error = "";
  private boolean ended;

  /** The clock counts nanoseconds. */
  ProgressDisplay(PrintWriter err, boolean terminal, Settings.Time time, LongSupplier clock) {
    this.err = err;
    this.terminal = terminal;
    this.time = time;
    this.clock = clock;
  }

  @Override
  public synchronized void warning(String text) {
    boolean colour = terminal && System.getenv("NO_COLOR") == null;
    line(colour ? BOLD_YELLOW + "warning: " + text + PLAIN : "warning: " + text);
  }

  @Override
  public synchronized void fitting() {
    line("Fitting the initial condition.");
  }

  @Override
  public synchronized void resumed(State state) {
    line("Resuming at t = " + Endings.time(state.t()) + ".");
    reached(state);
  }

  @Override
  public synchronized void reached(State state) {
    long now = clock.getAsLong();
    if (Double.isNaN(firstTime)) {
      firstTime = state.t();
      firstNanos = now;
      shownNanos = now;
    } else if (!state.saved() && now - shownNanos >= (terminal ? REDRAW : LONGEST_SILENCE)) {
      show(state, terminal ? error : "");
    }
  }

  @Override
  public synchronized void saved(State state, Measurement measurement) {
    if (measurement.relError() != null) {
      error = "  error " + Figures.of(measurement.relError());
    } else if (measurement.errorEstimate() != null) {
      error = "  estimate " + Figures.of(measurement.errorEstimate());
    }
    if (Math.abs(state.t() - shownTime) >= time.span() / SAVED_LINES
        || clock.getAsLong() - shownNanos >= (terminal ? REDRAW : LONGEST_SILENCE)) {
      show(state, error);
    }
  }

  @Override
  public synchronized void ended(Summary summary) {
    if (summary.status() == Status.FAILED) {
      line("error: " + summary.message());
    } else if (summary.status() == Status.INTERRUPTED) {
      line(summary.message());
    } else if (terminal) {
      err.append(ERASE_LINE).flush();
    }
    ended = true;
  }

  private void show(State state, String measured) {
    shownNanos = clock.getAsLong();
    shownTime = state.t();
    double share = Math.abs(state.t() - time.start()) / time.span();
    String percent = String.format(Locale.ROOT, "%3d%%", (int) (100 * share + 1e-9));
    String text = "  t = " + Endings.time(state.t()) + measured + remaining(state.t());
    if (!terminal) {
      line(percent + "  step " + state.steps() + text);
    } else if (!ended) {
      int filled = (int) (BAR_WIDTH * share);
      String bar = " [" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
      err.append(ERASE_LINE).append(percent).append(bar).append(text).flush();
    }
  }

  /** At this session's mean pace, which leaves the initial fit out. */
  private String remaining(double t) {
    double seconds = (shownNanos - firstNanos) / 1e9 * (time.end() - t) / (t - firstTime);
    if (t == firstTime || !time.precedes(t, time.end())) {
      return "";
    }
    return "  ETA " + (seconds < 10 ? (int) Math.ceil(seconds) + " s" : Figures.duration(seconds));
  }

  private void line(String text) {
    if (!ended) {
      err.println(terminal ? ERASE_LINE + text : text);
    }
  }
}
