package org.petnn.jobs.comparison;

import java.util.ArrayList;
import java.util.List;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.sum.time.Tableau;

/** One step of an explicit scheme for y′ = f(t, y), and the path along it. */
public final class RungeKuttaStep {
  private static final double SLACK = 1e-9;

  private final Tableau tableau;
  private final double[] start;
  private final double length;
  private final List<double[]> rates = new ArrayList<>();

  /** The right-hand side f. */
  public interface Rate {
    double[] at(double t, double[] y);
  }

  /** Computes the stages from time t to time {@code to}. */
  public RungeKuttaStep(Tableau tableau, Rate rate, double t, double to, double[] start) {
    this.tableau = tableau;
    this.start = start;
    this.length = to - t;
    for (int stage = 0; stage < tableau.stages(); stage++) {
      double[] y = stage == 0 ? start : plus(start.clone(), length, tableau.a()[stage]);
      rates.add(rate.at(t + tableau.node(stage) * length, y));
    }
  }

  /** Where the first of the fewest equal steps to the limit ends, none longer than the given. */
  public static double end(double t, double longest, double limit) {
    double count = Math.ceil((limit - t) / longest * (1 - SLACK));
    return count <= 1 ? limit : t + (limit - t) / count;
  }

  /** y at a share of the step; 1 gives the result. */
  public double[] at(double share) {
    return plus(start.clone(), length, tableau.weights(share));
  }

  /** The result of the embedded scheme; without one, the result itself. */
  public double[] embedded() {
    return plus(at(1), -length, tableau.error());
  }

  private double[] plus(double[] sum, double factor, double[] weights) {
    for (int stage = 0; stage < weights.length; stage++) {
      if (weights[stage] != 0) {
        Vectors.add(factor * weights[stage], rates.get(stage), sum);
      }
    }
    return sum;
  }
}
