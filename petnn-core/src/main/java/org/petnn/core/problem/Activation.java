package org.petnn.core.problem;

import org.petnn.core.linalg.Vectors;

/** The nonlinearity of the hidden layers. */
public enum Activation {
  TANH {
    @Override
    public void derivatives(double[] z, double[][] f) {
      for (int x = 0; x < z.length; x++) {
        // Math.exp is an intrinsic and several times faster than Math.tanh.
        f[0][x] = 1 - 2 / (Math.exp(2 * z[x]) + 1);
      }
      for (int x = 0; x < z.length; x++) {
        double y = f[0][x];
        double slope = 1 - y * y;
        f[1][x] = slope;
        f[2][x] = -2 * y * slope;
        if (f.length > 3) {
          f[3][x] = slope * (6 * y * y - 2);
          f[4][x] = slope * y * (16 - 24 * y * y);
        }
      }
    }
  },
  SIN {
    @Override
    public void derivatives(double[] z, double[][] f) {
      for (int x = 0; x < z.length; x++) {
        f[0][x] = Math.sin(z[x]);
        f[1][x] = Math.cos(z[x]);
      }
      for (int order = 2; order < f.length; order++) {
        f[order] = Vectors.scaled(-1, f[order - 2]);
      }
    }
  };

  /** Fills f[n] with the n-th derivative at z; f has three rows or five. */
  public abstract void derivatives(double[] z, double[][] f);
}
