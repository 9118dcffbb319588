package org.petnn.core.sum.fit;

import java.util.List;
import org.petnn.core.field.Factors;
import org.petnn.core.sum.gram.AxisJacobian;
import org.petnn.core.sum.gram.Components;
import org.petnn.core.sum.solve.Projection;
import org.petnn.core.sum.solve.Projector;

/**
 * The distance of a sum of products from a target function. Its Gauss–Newton matrix is the Gram
 * matrix of a time step, so it is assembled and solved in the same way.
 *
 * @param <P> a point of the family of functions
 */
abstract class FunctionFit<P> implements LeastSquares<FunctionFit.Candidate<P>> {
  private final Projector projector;
  private final Components target;

  FunctionFit(Projector projector, Components target) {
    this.projector = projector.damped();
    this.target = target;
  }

  /** The distance is in units of 2^exponent of the factors. */
  record Candidate<P>(double[][] parameters, P point, Components residual, double distance)
      implements Trial {}

  abstract P point(double[][] parameters);

  abstract Factors factors(P point);

  abstract List<AxisJacobian> jacobians(P point);

  /** A step in the free parameters as one in all of them. */
  abstract double[][] expand(P point, double[][] step);

  @Override
  public Candidate<P> trial(double[][] parameters) {
    P point = point(parameters);
    Factors u = factors(point);
    Components residual = target.minus(projector.inner().components(u));
    return new Candidate<>(parameters, point, residual, residual.rms(u.exponent()));
  }

  @Override
  public Linearisation<Candidate<P>> linearise(Candidate<P> at) {
    Projection projection = projector.project(factors(at.point), jacobians(at.point), at.residual);
    return new Linearisation<>() {
      @Override
      public double[][] step(Candidate<P> from, double damping) {
        double[][] b =
            from.equals(at) ? projection.rightHandSide() : projection.rightHandSide(from.residual);
        return expand(at.point, projection.solve(b, damping, 0));
      }

      @Override
      public void close() {
        projection.close();
      }
    };
  }
}
