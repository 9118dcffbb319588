package org.petnn.jobs.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.petnn.core.expression.Expression;
import org.petnn.core.run.NetworkField;
import org.petnn.core.run.State;
import org.petnn.core.sample.Sampler;
import org.petnn.core.sample.Slice;
import org.petnn.core.space.Axis;

/** The marginals of a density in three or more dimensions: on a plane, and along a few axes. */
final class Marginals {
  private static final int MAP_POINTS = 64;
  private static final int CURVE_POINTS = 128;
  private static final int MOST_CURVES = 3;

  /** |ψ|² has the square of ψ's rank, which a report can afford up to this one. */
  private static final int LARGEST_SQUARED_RANK = 12;

  private final Expression density;
  private final Panel plane;
  private final Map<Integer, Panel> lines = new LinkedHashMap<>();
  private final List<Double> times = new ArrayList<>();

  /** The curves are along the first, a middle and the last axis. */
  Marginals(String name, Expression density, int dimension) {
    this.density = density;
    this.plane = new Panel("∫ " + name, false);
    for (int k = 0; k < MOST_CURVES; k++) {
      int axis = k * (dimension - 1) / (MOST_CURVES - 1);
      lines.put(axis, new Panel("∫ " + name + " along " + Wording.coordinate(axis), false));
    }
  }

  void add(State state, List<Integer> axes) {
    if (state.solution() instanceof NetworkField network
        && (density.degree() == 1 || Collections.max(network.ranks()) <= LARGEST_SQUARED_RANK)) {
      Sampler sampler = new Sampler(density, network, state.t());
      double[] anywhere = network.box().axes().stream().mapToDouble(Axis::lower).toArray();
      Slice slice = new Slice(network.box(), axes, MAP_POINTS, anywhere);
      plane.add(state.t(), slice, sampler.marginal(slice)[0], "");
      lines.forEach(
          (axis, panel) -> {
            Slice line = new Slice(network.box(), List.of(axis), CURVE_POINTS, anywhere);
            panel.add(state.t(), line, sampler.marginal(line)[0], "");
          });
      times.add(state.t());
    }
  }

  void addTo(Page page, int columns) {
    if (!plane.isEmpty()) {
      List<Html> curves = new ArrayList<>();
      lines.forEach(
          (axis, panel) -> {
            if (!panel.isEmpty()) {
              curves.add(panel.curves(page, Wording.coordinate(axis)));
            }
          });
      page.section(
          "Marginals",
          "Integrals over all the other axes.",
          Html.columns(MOST_CURVES, curves),
          plane.maps(page, times, columns));
    }
  }
}
