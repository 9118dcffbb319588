package org.petnn.core.sum.fit;

import java.util.Arrays;
import java.util.Random;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Rule;
import org.petnn.core.sum.network.Seeds;

/**
 * The terms that the initial condition does not need. They add nothing to u, but must be able to
 * grow: a term that is zero on two axes has no tangent. So each is zero on one axis, and on the
 * others is the leading term times a random smooth function. It then lies where the solution is,
 * and overlaps with what an operator makes of it.
 */
final class SpareTerms {
  private SpareTerms() {}

  /**
   * Spare factors on one axis: [term][node].
   *
   * @param leading the shape of the solution on this axis
   */
  static double[][] on(Grid grid, int axis, double[] leading, int count, long seed) {
    Rule rule = grid.rule(axis);
    Axis side = grid.box().axis(axis);
    int d = grid.dimension();
    double centre = rule.mean(Vectors.times(leading, leading), rule.nodes());
    double[] offsets = Arrays.stream(rule.nodes()).map(x -> x - centre).toArray();
    double width =
        Math.sqrt(rule.mean(Vectors.times(leading, leading), Vectors.times(offsets, offsets)));
    double frequency = side.periodic() ? 2 * Math.PI / side.length() : 0.5 / width;
    double[][] factors = new double[count][rule.size()];
    for (int j = 0; j < count; j++) {
      if (j % d == axis) {
        continue;
      }
      Random random = Seeds.of(seed, axis, j);
      double[] variation = new double[rule.size()];
      for (int k = 1; k <= 1 + j / d; k++) {
        double phase = 2 * Math.PI * random.nextDouble();
        double size = random.nextGaussian();
        for (int x = 0; x < variation.length; x++) {
          variation[x] += size * Math.cos(k * frequency * offsets[x] + phase);
        }
      }
      // Over all axes together the term keeps an overlap of order one with the leading term.
      double[] change = normalised(Vectors.times(leading, variation), rule);
      factors[j] = normalised(Vectors.sum(leading, 2 / Math.sqrt(d), change), rule);
    }
    return factors;
  }

  private static double[] normalised(double[] f, Rule rule) {
    double norm = Math.sqrt(rule.mean(f, f));
    return norm > 0 ? Vectors.scaled(1 / norm, f) : f;
  }
}
