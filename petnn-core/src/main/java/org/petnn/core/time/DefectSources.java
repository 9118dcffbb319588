package org.petnn.core.time;

import org.petnn.core.field.Factors;
import org.petnn.core.gram.Components;
import org.petnn.core.gram.Overlaps;
import org.petnn.core.linalg.Lapack;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.network.TensorNetwork;
import org.petnn.core.space.Rule;

/** The parts of a {@link Defect} that are known at the start of a step. */
record DefectSources(double tangent, double aliasing, double factorShare, double wanted) {
  static DefectSources at(
      Motion motion, double t, Stage stage, DampingControl.Choice choice, Accuracy accuracy) {
    return motion
        .clock()
        .time(
            "defect",
            () -> {
              TensorNetwork network = stage.state().network();
              double fine = motion.defect(t, network, choice.velocity().weights(), motion.threads());
              double share =
                  choice.defect() > accuracy.defect()
                      ? factorShare(motion, stage.state().factors(), stage.residual(choice.velocity()))
                      : 1;
              return of(choice.defect(), fine, share, accuracy);
            });
  }

  static DefectSources of(double coarse, double fine, double factorShare, Accuracy accuracy) {
    double aliasing = Math.sqrt(Math.max(0, fine * fine - coarse * coarse));
    return new DefectSources(coarse, aliasing, factorShare, accuracy.defect());
  }

  Defect with(double total) {
    return new Defect(total, tangent, aliasing, factorShare, wanted);
  }

  /**
   * The share of a residual's square that could be removed by changing one axis's factors in any
   * way at all, summed over the axes. Near 1 the sub-networks are the limit, and near 0 the rank.
   */
  static double factorShare(Motion motion, Factors u, Components residual) {
    double removable = 0;
    for (int n = 0; n < residual.fields().size(); n++) {
      double[][][] factors = u.of(motion.inner().forms().get(n));
      double[][][] loads = residual.fields().get(n).contract(factors, u.exponent(), motion.threads());
      Overlaps overlaps = new Overlaps(factors, u.grid());
      for (int axis = 0; axis < factors.length; axis++) {
        removable += reachable(overlaps.without(axis), loads[axis], u.grid().rule(axis));
      }
    }
    double norm = residual.rms(u.exponent());
    return norm > 0 ? Math.min(1, removable / (norm * norm)) : 1;
  }

  /** The mean of loadᵀ Γ⁺ load, for the overlaps Γ of the terms over the other axes. */
  private static double reachable(double[] overlaps, double[][] load, Rule rule) {
    try (Matrix vectors = Matrix.of(load.length, load.length, overlaps)) {
      double[] values = Lapack.eigen(vectors);
      double sum = 0;
      for (int k = 0; k < values.length; k++) {
        if (values[k] > 1e-12 * values[values.length - 1]) {
          double[] mode = new double[rule.size()];
          Vectors.addCombination(vectors.column(k), 0, load, mode);
          sum += rule.mean(mode, mode) / values[k];
        }
      }
      return sum;
    }
  }
}
