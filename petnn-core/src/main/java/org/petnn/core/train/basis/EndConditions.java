package org.petnn.core.train.basis;

import java.util.ArrayList;
import java.util.List;
import org.petnn.core.linalg.Vectors;

/**
 * What the functions of one unknown meet on one axis.
 *
 * @param continuity how many derivatives, from the value on, are continuous between pieces
 */
public record EndConditions(boolean periodic, int continuity, List<End> ends) {

  /** Σ_k weights[k] ∂^k u is prescribed at the lower or the upper end. */
  public record End(boolean upper, List<Double> weights) {}

  /** Whether u itself is prescribed at both ends, and nothing else. */
  public boolean dirichlet() {
    return ends.size() == 2
        && ends.get(0).upper != ends.get(1).upper
        && ends.stream()
            .allMatch(end -> end.weights.stream().skip(1).allMatch(weight -> weight == 0));
  }

  /** The number of linear constraints on some features. */
  public int count(Features features) {
    return features.family() == Features.Family.LEGENDRE
        ? continuity * (features.pieces() - (periodic ? 0 : 1)) + ends.size()
        : 0;
  }

  public EndConditions withoutEnds() {
    return new EndConditions(periodic, continuity, List.of());
  }

  /** Each constraint's value for every function. The ends' come last, in their order. */
  List<double[]> rows(Features features) {
    List<double[]> rows = new ArrayList<>();
    if (features.family() != Features.Family.LEGENDRE) {
      return rows;
    }
    int last = features.pieces() - 1;
    for (int e = 0; e < last + (periodic ? 1 : 0); e++) {
      for (int order = 0; order < continuity; order++) {
        rows.add(jump(features, e, order));
      }
    }
    for (End end : ends) {
      double[] row = new double[features.size()];
      for (int order = 0; order < end.weights.size(); order++) {
        Vectors.add(
            end.weights.get(order), features.atEnd(end.upper ? last : 0, end.upper, order), row);
      }
      rows.add(row);
    }
    return rows;
  }

  /** The jump of a derivative of every function at the upper end of a piece. */
  static double[] jump(Features features, int piece, int order) {
    return Vectors.sum(
        features.atEnd((piece + 1) % features.pieces(), false, order),
        -1,
        features.atEnd(piece, true, order));
  }
}
