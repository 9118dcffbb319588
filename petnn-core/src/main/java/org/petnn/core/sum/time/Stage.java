package org.petnn.core.sum.time;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.sum.gram.Components;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.Seeds;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.core.sum.solve.Projection;

/** One assembled Gram system: the velocity γ_opt of a state, at any cut-off. */
public final class Stage implements AutoCloseable {
  /** Each refinement sharpens the damping's filter towards a cut. */
  private static final int REFINEMENTS = 2;

  private final DiracFrenkelSystem system;
  private final double t;
  private final Evaluation u;
  private final ParameterSubset subset;
  private final Components rate;

  /** The velocity to which the projection adds. */
  private final double[][] guess;

  private final Projection projection;

  Stage(
      DiracFrenkelSystem system,
      double t,
      Evaluation u,
      ParameterSubset subset,
      Components rate,
      double[][] guess,
      Projection projection) {
    this.system = system;
    this.t = t;
    this.u = u;
    this.subset = subset;
    this.rate = rate;
    this.guess = guess;
    this.projection = projection;
  }

  /**
   * The solution of a stage.
   *
   * @param weights the velocity of every weight, zero outside the subset
   * @param cutoff the one that was used
   */
  public record Velocity(double[][] weights, double cutoff, Conservation conservation) {}

  public Velocity velocity(double cutoff) {
    return system
        .clock()
        .time(
            "solve",
            () -> {
              UnaryOperator<double[][]> solve = b -> projection.solve(b, cutoff, REFINEMENTS);
              double[][] free =
                  Vectors.sum(
                      guess,
                      1,
                      subset.expand(solve.apply(projection.rightHandSide()), u.network()));
              var conservation =
                  new Conservation(system.invariants(), u, subset, projection, solve);
              return new Velocity(conservation.constrain(free), projection.cutoff(), conservation);
            });
  }

  /** The velocity that follows another function. */
  double[][] velocityOf(Components f, double cutoff) {
    return subset.expand(
        projection.solve(projection.rightHandSide(f), cutoff, REFINEMENTS), u.network());
  }

  /** A velocity that is rich in the modes at the cut-off, which are the finest that can move. */
  double[][] randomVelocity(double cutoff) {
    Random random = Seeds.of(0);
    double[][] b = Vectors.zerosLike(projection.rightHandSide());
    Arrays.stream(b).forEach(slice -> Arrays.setAll(slice, s -> random.nextGaussian()));
    double[][] rough = subset.expand(projection.solve(b, cutoff, 0), u.network());
    return velocityOf(system.inner().tangent(u, rough, system.threads()), cutoff);
  }

  Evaluation state() {
    return u;
  }

  /** N(u). */
  Components rate() {
    return rate;
  }

  /** What the velocity misses of N(u), on the stage's own quadrature. */
  private Components residual(Velocity velocity) {
    return rate.minus(system.inner().tangent(u, velocity.weights, system.threads()));
  }

  /** The norm of the residual, in the network's units. */
  double defect(Velocity velocity) {
    return system.clock().time("defect", () -> residual(velocity).rms(u.network().exponent()));
  }

  /** What that defect is due to. */
  DefectSources sources(Velocity velocity, Accuracy accuracy) {
    return system
        .clock()
        .time(
            "defect",
            () ->
                DefectSources.of(
                    system,
                    u,
                    residual(velocity),
                    1,
                    system.defect(t, u.network(), velocity.weights),
                    accuracy));
  }

  /** Whether assembling these would give this stage again. */
  boolean isAt(
      DiracFrenkelSystem other, double time, TensorNetwork network, ParameterSubset chosen) {
    return other.space().points() == system.space().points()
        && time == t
        && network.exponent() == u.network().exponent()
        && Arrays.deepEquals(network.weights(), u.network().weights())
        && chosen.sameAs(subset);
  }

  @Override
  public void close() {
    projection.close();
  }
}
