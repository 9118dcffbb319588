package org.petnn.core.train.step;

import java.util.Arrays;
import java.util.List;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Magnitude;

/**
 * What a step aims at.
 *
 * @param tolerance the relative error that its truncations may add
 * @param timeTolerance the same for its error in time
 * @param runTolerance the same for errors that do not add up
 * @param floors for each unknown, the least size that its error is measured against
 * @param mostRank of the path's train
 */
public record StepAccuracy(
    double tolerance,
    double timeTolerance,
    double runTolerance,
    List<Magnitude> floors,
    int mostRank) {
  /** An unknown that is smaller than this share of the largest is measured against that share. */
  private static final double LEAST_SHARE = 1e-3;

  /** The sizes that the unknowns' errors are measured against, given their own, all over 2^unit. */
  public double[] scales(double[] sizes, int unit) {
    double[] scales = new double[sizes.length];
    Arrays.setAll(scales, u -> Math.max(sizes[u], Math.min(1e100, floors.get(u).inUnitsOf(unit))));
    double least = Math.max(1e-100, LEAST_SHARE * Vectors.maxAbs(scales));
    return Arrays.stream(scales).map(scale -> Math.max(scale, least)).toArray();
  }
}
