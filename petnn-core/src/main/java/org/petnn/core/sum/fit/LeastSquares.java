package org.petnn.core.sum.fit;

/**
 * A nonlinear least-squares problem in parameters [axis][s].
 *
 * @param <T> a trial: the parameters and whatever was computed from them
 */
public interface LeastSquares<T extends LeastSquares.Trial> {
  T trial(double[][] parameters);

  Linearisation<T> linearise(T at);

  /** Parameters and how far they are from the target. */
  interface Trial {
    double[][] parameters();

    double distance();
  }

  /** The Jacobian at one trial. */
  interface Linearisation<T> extends AutoCloseable {
    /** The damped Gauss–Newton step for the residual of this or of a nearby trial. */
    double[][] step(T from, double damping);

    @Override
    void close();
  }
}
