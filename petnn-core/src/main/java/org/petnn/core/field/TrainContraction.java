package org.petnn.core.field;

import java.util.Arrays;
import java.util.List;
import org.petnn.core.field.Train.Edge;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/** Integrals of a train against products, by one sweep from each end: linear in d. */
final class TrainContraction {
  private TrainContraction() {}

  /** The mean over the box. It may be far smaller than the train's scale. */
  static Magnitude mean(Train train, Grid grid) {
    Magnitude[] partial = {train.scale()};
    for (int axis = 0; axis < grid.dimension(); axis++) {
      Magnitude[] next = new Magnitude[train.states(axis + 1)];
      Arrays.fill(next, Magnitude.ZERO);
      for (Edge edge : train.cores().get(axis)) {
        double mean = edge.weight() * Vectors.dot(grid.rule(axis).weights(), edge.function());
        next[edge.to()] = next[edge.to()].plus(partial[edge.from()].times(mean));
      }
      partial = next;
    }
    return partial[0];
  }

  /** Adds the train's share of {@link Field#contract} to {@code result}. */
  static void add(
      Train train,
      Grid grid,
      double[][][] factors,
      int unit,
      double[][][] result,
      Threads threads) {
    int d = factors.length;
    int rank = factors[0].length;
    List<Functions> functions = threads.map(d, axis -> new Functions(train.cores().get(axis)));
    // [axis][distinct function][term]
    List<double[][]> overlaps =
        threads.map(d, axis -> functions.get(axis).overlaps(grid.rule(axis), factors[axis]));

    // [layer][state][term]: the integral over the axes before, and after, the layer.
    double[][][] before = new double[d + 1][][];
    double[][][] after = new double[d + 1][][];
    before[0] = new double[][] {Vectors.filled(rank, train.scale().inUnitsOf(unit))};
    after[d] = new double[][] {Vectors.filled(rank, 1)};
    for (int up = 0; up < d - 1; up++) {
      int down = d - 1 - up;
      before[up + 1] = new double[train.states(up + 1)][rank];
      after[down] = new double[train.states(down)][rank];
      carry(functions.get(up), overlaps.get(up), before[up], before[up + 1], true);
      carry(functions.get(down), overlaps.get(down), after[down + 1], after[down], false);
    }
    threads.forEach(
        d, axis -> collect(functions.get(axis), before[axis], after[axis + 1], result[axis]));
  }

  private static void carry(
      Functions functions, double[][] overlaps, double[][] in, double[][] out, boolean forward) {
    for (int e = 0; e < functions.edges().size(); e++) {
      Edge edge = functions.edges().get(e);
      double[] overlap = overlaps[functions.indexOf(e)];
      double[] source = in[forward ? edge.from() : edge.to()];
      double[] target = out[forward ? edge.to() : edge.from()];
      for (int j = 0; j < overlap.length; j++) {
        target[j] += edge.weight() * overlap[j] * source[j];
      }
    }
  }

  private static void collect(
      Functions functions, double[][] before, double[][] after, double[][] result) {
    double[][] coefficients = new double[result.length][functions.distinct().length];
    for (int e = 0; e < functions.edges().size(); e++) {
      Edge edge = functions.edges().get(e);
      for (int j = 0; j < result.length; j++) {
        coefficients[j][functions.indexOf(e)] +=
            edge.weight() * before[edge.from()][j] * after[edge.to()][j];
      }
    }
    for (int j = 0; j < result.length; j++) {
      Vectors.addCombination(coefficients[j], 0, functions.distinct(), result[j]);
    }
  }
}
