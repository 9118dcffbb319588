package org.petnn.jobs.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.petnn.core.data.Interpolation;
import org.petnn.core.expression.Expression;
import org.petnn.core.field.Field;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Source;
import org.petnn.core.run.SolutionFields;
import org.petnn.core.run.State;
import org.petnn.core.sample.Peak;
import org.petnn.core.sample.Sampler;
import org.petnn.core.sample.Slice;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Rule;
import org.petnn.jobs.folder.DamagedStateException;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.StateEntry;
import org.petnn.jobs.report.LineChart.Point;
import org.petnn.jobs.report.LineChart.Scale;
import org.petnn.jobs.report.LineChart.Series;
import org.petnn.jobs.report.LineChart.Side;
import org.petnn.jobs.report.LineChart.Style;

/** The solution and its error at a few saved times: curves in 1D, and otherwise heat maps. */
public final class Pictures {
  private static final int TIMES = 4;
  private static final int CURVE_POINTS = 400;
  private static final int MAP_POINTS = 72;

  /** Reference data of up to so many points an axis are compared on their own nodes. */
  private static final int MOST_DATA_POINTS = 128;

  /** The search for a peak evaluates the sub-networks at about so many nodes in all. */
  private static final int SEARCH_NODES = 8000;

  /** A slice is kept from one time to the next while it shows this share of the peak. */
  private static final double STILL_LARGE = 0.5;

  private static final int MOST_COORDINATES = 20;

  private final Problem problem;
  private final Box box;
  private final SolutionFields fields;
  private final Expression shown;
  private final List<Frame> frames = new ArrayList<>();

  private record Frame(double t, Slice slice, double[] values, double @Nullable [] error) {}

  /** Damaged states, and those that are not finite, are left out. */
  public Pictures(RunFolder run, Problem problem) throws IOException {
    this.problem = problem;
    this.box = problem.box();
    this.fields = new SolutionFields(problem);
    this.shown = fields.scope().field("field", fields.defaultField());
    List<StateEntry> saved = run.savedStates();
    int count = Math.min(TIMES, saved.size());
    for (int k = 0; k < count; k++) {
      int index = Math.round(k * (saved.size() - 1f) / Math.max(1, count - 1));
      load(run, saved.get(index)).ifPresent(this::addFrame);
    }
  }

  public void addTo(Page page, String title) {
    if (frames.isEmpty()) {
      return;
    }
    String name = fields.defaultField();
    boolean compared = frames.stream().anyMatch(frame -> frame.error != null);
    if (box.dimension() == 1) {
      List<Html> curves = new ArrayList<>(List.of(page.figure(name, "", curves(Frame::values))));
      if (compared) {
        curves.add(page.figure(name + " − exact", "", curves(Frame::error)));
      }
      page.section(title, "", Html.columns(curves.size(), curves));
      return;
    }
    List<Html> maps = new ArrayList<>();
    List<Html> errors = new ArrayList<>();
    for (Frame frame : frames) {
      String when = " at " + Wording.time(frame.t);
      maps.add(
          page.figure(name + when, place(frame), new HeatMap(frame.slice, frame.values, false)));
      errors.add(
          frame.error == null
              ? Html.tag("figure")
              : page.figure("error" + when, "", new HeatMap(frame.slice, frame.error, true)));
    }
    String note =
        (box.dimension() > 2 ? "Slices through a point where the solution is large. " : "")
            + "Each map has its own colour scale.";
    page.section(
        title, note, Html.columns(TIMES, maps), Html.columns(TIMES, compared ? errors : List.of()));
  }

  private void addFrame(State state) {
    Sampler sampler = new Sampler(shown, state.solution(), state.t());
    Slice slice = box.dimension() > 2 ? throughPeak(state) : whole();
    double[] values = sampler.on(slice);
    if (box.dimension() > 2 && !frames.isEmpty()) {
      Slice before = frames.get(frames.size() - 1).slice;
      double[] there = sampler.on(before);
      if (Vectors.maxAbs(there) >= STILL_LARGE * Vectors.maxAbs(values)) {
        slice = before;
        values = there;
      }
    }
    if (isFinite(values)) {
      frames.add(new Frame(state.t(), slice, values, error(state.t(), slice, values)));
    }
  }

  private Slice whole() {
    List<Integer> axes = IntStream.range(0, box.dimension()).boxed().toList();
    return new Slice(box, axes, axes.size() == 1 ? CURVE_POINTS : mapPoints(), new double[0]);
  }

  /** A multiple of four intervals, so that the peaks of sines and cosines are nodes. */
  private Slice throughPeak(State state) {
    int intervals = 4 * Math.max(2, Math.min(12, SEARCH_NODES / 4 / box.dimension()));
    Grid grid = Grid.of(box, axis -> Rule.trapezoid(axis, intervals + (axis.periodic() ? 0 : 1)));
    Peak peak = Peak.of(state.solution().on(grid));
    return new Slice(box, peak.livelyAxes(), mapPoints(), peak.point());
  }

  private int mapPoints() {
    return problem.exact() instanceof Source.Snapshots data
        ? Math.min(MOST_DATA_POINTS, data.grid().rule(0).size())
        : MAP_POINTS;
  }

  private double @Nullable [] error(double t, Slice slice, double[] values) {
    Field exact = fields.exact(t, slice.grid()).orElse(null);
    if (exact == null) {
      return null;
    }
    if (problem.exact() instanceof Source.Snapshots) {
      exact = Interpolation.onto(slice.grid(), exact);
    }
    double[] error = Vectors.sum(values, -1, slice.values(exact));
    return isFinite(error) ? error : null;
  }

  private LineChart curves(Function<Frame, double @Nullable []> quantity) {
    List<Series> series = new ArrayList<>();
    for (Frame frame : frames) {
      double[] x = frame.slice.grid().rule(0).nodes();
      double[] y = quantity.apply(frame);
      List<Point> points = new ArrayList<>();
      if (y != null) {
        IntStream.range(0, x.length).forEach(n -> points.add(new Point(x[n], y[n])));
        if (box.axis(0).periodic()) {
          points.add(new Point(box.axis(0).upper(), y[0]));
        }
      }
      series.add(new Series(Wording.time(frame.t), Style.SOLID, points));
    }
    return new LineChart(new Side("x", Scale.EXACT), new Side("", Scale.LINEAR), series);
  }

  /** The fixed coordinates, or the first few of them. */
  private String place(Frame frame) {
    String first =
        IntStream.range(0, box.dimension())
            .filter(axis -> !frame.slice.axes().contains(axis))
            .limit(MOST_COORDINATES)
            .mapToObj(
                axis ->
                    Wording.coordinate(axis)
                        + "="
                        + Wording.number(frame.slice.grid().rule(axis).nodes()[0], 2))
            .collect(Collectors.joining(", "));
    return box.dimension() - 2 > MOST_COORDINATES ? first + ", …" : first;
  }

  private static Optional<State> load(RunFolder run, StateEntry entry) throws IOException {
    try {
      return Optional.of(run.load(entry));
    } catch (DamagedStateException e) {
      return Optional.empty();
    }
  }

  private static boolean isFinite(double[] values) {
    return Arrays.stream(values).allMatch(value -> Double.isFinite(2 * value));
  }
}
