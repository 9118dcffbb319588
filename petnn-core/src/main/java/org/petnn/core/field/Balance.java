package org.petnn.core.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.petnn.core.field.Train.Edge;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/**
 * Rescales a train so that the partial product into every state is of order one and the scale
 * carries the size. Only powers of two are moved, so the function stays the same to the last bit.
 */
final class Balance {
  private Balance() {}

  /** Edges on paths that vanish are dropped. */
  static Train of(Train train, Grid grid) {
    List<List<Edge>> cores = new ArrayList<>();
    Magnitude[] sizes = {Magnitude.ONE};
    for (int axis = 0; axis < grid.dimension(); axis++) {
      Magnitude[] next = new Magnitude[train.states(axis + 1)];
      Arrays.fill(next, Magnitude.ZERO);
      List<Edge> alive = new ArrayList<>();
      for (Edge edge : train.cores().get(axis)) {
        double rms = Math.sqrt(grid.rule(axis).mean(edge.function(), edge.function()));
        Magnitude size = sizes[edge.from()].times(Math.abs(edge.weight()) * rms);
        if (!size.isZero()) {
          next[edge.to()] = next[edge.to()].plus(size);
          alive.add(edge);
        }
      }
      List<Edge> core = new ArrayList<>(alive.size());
      for (Edge edge : alive) {
        int shift = sizes[edge.from()].exponent() - next[edge.to()].exponent();
        core.add(
            new Edge(edge.from(), edge.to(), Math.scalb(edge.weight(), shift), edge.function()));
      }
      cores.add(core);
      sizes = next;
    }
    Magnitude moved = new Magnitude(sizes[0].isZero() ? 0 : 1, sizes[0].exponent());
    return new Train(cores, train.scale().times(moved));
  }
}
