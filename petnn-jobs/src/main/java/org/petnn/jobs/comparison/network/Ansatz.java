package org.petnn.jobs.comparison.network;

import java.util.Random;

/** A family of functions of a few coordinates, one for each vector of weights. Immutable. */
public interface Ansatz {
  /** The number of weights. */
  int size();

  /** Weights from which to begin a fit. */
  double[] randomWeights(Random random);

  /** The weights to train first, if the others begin as a good basis: ascending positions. */
  default int[] leadingWeights() {
    return new int[0];
  }

  /** Evaluates at points, [axis][point]. It is quickest with one or two hundred of them. */
  Jet evaluate(double[] weights, double[][] points, Derivatives derivatives);

  /** A function and its derivatives at some points. */
  interface Jet {
    /** The derivative with a number of {@link Derivatives}, not a copy: [point]. */
    double[] derivative(int index);

    /** Reverse mode for f = Σ_α seeds[α] · u_α at each point; the seeds are [derivative][point]. */
    Gradient gradient(double[][] seeds);
  }

  /** The derivatives of one number a point in the weights. */
  interface Gradient {
    /** Writes the derivative in one weight at every point. */
    void column(int weight, double[] values);
  }
}
