package org.petnn.core.rank;

import java.util.OptionalInt;
import org.petnn.core.field.Field;
import org.petnn.core.linalg.Threads;
import org.petnn.core.sum.fit.CanonicalFit;

/** The relative error of the best sum of r products found for a field, for r = 1, 2, … in turn. */
public final class RankCurve {
  /** Fits go on to this share of the tolerance, so that the curve shows what lies beyond it. */
  private static final double GOAL = 1e-2;

  private final CanonicalFit fit;
  private final double tolerance;
  private final long seed;
  private int rank;
  private double error = 1;
  private OptionalInt sufficient = OptionalInt.empty();

  public RankCurve(Field field, double tolerance, long seed, Threads threads) {
    this.fit = new CanonicalFit(field, GOAL * tolerance, threads);
    this.tolerance = tolerance;
    this.seed = seed;
  }

  /** The error at the next rank. It never rises, since a fit with fewer terms also counts. */
  public double next() {
    rank++;
    if (error > GOAL * tolerance) {
      double found = fit.error(rank, seed);
      error = found < error ? found : error;
    }
    if (error <= tolerance && sufficient.isEmpty()) {
      sufficient = OptionalInt.of(rank);
    }
    return error;
  }

  /** The lowest rank so far that reached the tolerance. */
  public OptionalInt sufficient() {
    return sufficient;
  }
}
