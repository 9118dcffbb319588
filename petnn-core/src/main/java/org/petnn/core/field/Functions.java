package org.petnn.core.field;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.petnn.core.field.Train.Edge;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Scratch;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Rule;

/** The edges of one axis, with each array that several of them share listed once. */
final class Functions {
  private final List<Edge> edges;
  private final int[] indices;
  private final double[][] distinct;

  Functions(List<Edge> edges) {
    this.edges = edges;
    this.indices = new int[edges.size()];
    IdentityHashMap<double[], Integer> seen = new IdentityHashMap<>(edges.size());
    Arrays.setAll(indices, e -> seen.computeIfAbsent(edges.get(e).function(), f -> seen.size()));
    this.distinct = new double[seen.size()][];
    for (int e = 0; e < indices.length; e++) {
      distinct[indices[e]] = edges.get(e).function();
    }
  }

  List<Edge> edges() {
    return edges;
  }

  /** [function][node]. */
  double[][] distinct() {
    return distinct;
  }

  /** Where an edge's function stands in {@link #distinct}. */
  int indexOf(int edge) {
    return indices[edge];
  }

  /** The mean of each distinct function times each factor: [function][term]. */
  double[][] overlaps(Rule rule, double[][] factors) {
    try (Scratch scratch = new Scratch()) {
      Matrix weighted = scratch.keep(Matrix.ofColumns(Vectors.times(factors, rule.weights())));
      Matrix overlaps = scratch.matrix(factors.length, distinct.length);
      Blas.multiply(weighted.transposed(), scratch.keep(Matrix.ofColumns(distinct)), overlaps);
      return overlaps.toColumns();
    }
  }
}
