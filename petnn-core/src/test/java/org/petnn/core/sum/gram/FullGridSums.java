package org.petnn.core.sum.gram;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Rule;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.SubNetwork;

/**
 * The Gram system the slow way: tangent functions from finite differences in each weight, written
 * out at every node of the tensor grid. It shares only the forward pass with the code under test.
 */
public final class FullGridSums {
  private static final double H = 1e-3;

  /** [unknown][form and node], times the roots of the weights. */
  private final List<double[]> tangents = new ArrayList<>();

  private final double[] roots;

  public FullGridSums(Evaluation u, ParameterSubset subset, InnerProduct inner) {
    Grid grid = u.grid();
    roots = grid.rules().stream().map(Rule::rootWeights).reduce(Vectors::outer).orElseThrow();
    for (int axis = 0; axis < grid.dimension(); axis++) {
      for (int weight : subset.chosen()[axis]) {
        List<double[]> parts = new ArrayList<>();
        for (int[] form : inner.forms()) {
          double[][][] factors = u.factors().of(form);
          factors[axis] = slope(u.network().subNetwork(axis), weight, grid.rule(axis), form[axis]);
          parts.add(expand(factors));
        }
        tangents.add(stack(parts));
      }
    }
  }

  /** The derivative of the factors in one weight, by a difference of order four. */
  static double[][] slope(SubNetwork network, int weight, Rule rule, int order) {
    double[][] sum = new double[network.architecture().rank()][rule.size()];
    for (int step : new int[] {-2, -1, 1, 2}) {
      double[] weights = network.weights().clone();
      weights[weight] += step * H;
      double factor = Math.signum((double) step) * (Math.abs(step) == 1 ? 8 : -1) / (12 * H);
      sum =
          Vectors.sum(
              sum, factor, network.with(weights).evaluate(rule.nodes(), order).factors()[order]);
    }
    return sum;
  }

  /** Σ_j Π_i factors[i][j] at every node. */
  public static double[] expand(double[][][] factors) {
    return IntStream.range(0, factors[0].length)
        .mapToObj(
            j -> Arrays.stream(factors).map(axis -> axis[j]).reduce(Vectors::outer).orElseThrow())
        .reduce((a, b) -> Vectors.sum(a, 1, b))
        .orElseThrow();
  }

  public double[][] gram() {
    return tangents.stream().map(this::against).toArray(double[][]::new);
  }

  /** b for a function given at every node, once for each form. */
  public double[] rightHandSide(List<double[]> values) {
    return against(stack(values));
  }

  private double[] against(double[] function) {
    return tangents.stream().mapToDouble(tangent -> Vectors.dot(tangent, function)).toArray();
  }

  private double[] stack(List<double[]> parts) {
    return parts.stream()
        .flatMapToDouble(part -> Arrays.stream(Vectors.times(part, roots)))
        .toArray();
  }
}
