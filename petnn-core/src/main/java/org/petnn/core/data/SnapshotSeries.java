package org.petnn.core.data;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.petnn.core.field.Field;
import org.petnn.core.problem.Source;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Rule;

/** Snapshots in memory, equally far apart in time. Equal data make equal objects. */
final class SnapshotSeries implements Source.Snapshots {
  private static final long serialVersionUID = 1L;

  /** A time this close to a snapshot's, relative to the spacing or to itself, is that time. */
  static final double SAME_TIME = 1e-9;

  private final Grid grid;
  private final double start;
  private final double every;

  /** [snapshot, node in C order]. */
  private final double[] values;

  SnapshotSeries(Grid grid, double start, double every, double[] values) {
    this.grid = grid;
    this.start = start;
    this.every = every;
    this.values = values;
  }

  @Override
  public Grid grid() {
    return grid;
  }

  @Override
  public Optional<Field> at(double t) {
    long nearest = Math.round((t - start) / every);
    boolean present =
        nearest >= 0
            && nearest < values.length / grid.size()
            && Math.abs(t - start - (double) nearest * every)
                <= SAME_TIME * Math.max(every, Math.abs(t));
    return present ? Optional.of(Field.dense(grid, snapshot((int) nearest))) : Optional.empty();
  }

  @Override
  public Field first(Grid other) {
    return Interpolation.onto(other, Field.dense(grid, snapshot(0)));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SnapshotSeries series
        && grid.box().equals(series.grid.box())
        && Arrays.equals(shape(), series.shape())
        && grid.rule(0).nodes()[0] == series.grid.rule(0).nodes()[0]
        && start == series.start
        && every == series.every
        && Arrays.equals(values, series.values);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.hashCode(shape()), start, every, Arrays.hashCode(values));
  }

  private int[] shape() {
    return grid.rules().stream().mapToInt(Rule::size).toArray();
  }

  private double[] snapshot(int index) {
    return Arrays.copyOfRange(values, index * grid.size(), (index + 1) * grid.size());
  }
}
