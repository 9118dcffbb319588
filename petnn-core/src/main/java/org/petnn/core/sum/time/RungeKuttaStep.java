package org.petnn.core.sum.time;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.petnn.core.linalg.Vectors;

/**
 * One step of an explicit Runge–Kutta scheme for θ′ = γ(t, θ), and the path along it. Vectors are
 * [block][entry].
 *
 * <p>With {@link Tableau#HEUN} this is the body of the loop in Algorithms 1 and 2 of
 * arXiv:2403.06084, where γ is the γ_opt of equation (2.5):
 *
 * <pre>
 * θ₀ fits the initial condition, equation (2.7)      InitialFit
 * while t &lt; T:
 *   choose the weights that move                     Selection: once in Algorithm 1,
 *                                                      anew for each step in Algorithm 2
 *   γ₁ = γ_opt(θ), from equations (2.5) and (2.6)    DiracFrenkelSystem.stage
 *   predictor: θᵖ = θ + h γ₁                         stage 2 of the constructor
 *   γ₂ = γ_opt(θᵖ)
 *   corrector: θ ← θ + h (γ₁ + γ₂) / 2               at(1)
 * </pre>
 */
public final class RungeKuttaStep {

  private static final double SLACK = 1e-9;

  private final Tableau tableau;
  private final double[][] start;
  private final double length;
  private final List<double[][]> velocities = new ArrayList<>();

  /** The right-hand side γ. */
  public interface Velocity {
    double[][] at(double t, double[][] theta);
  }

  /** From the first stage's velocity, computes the others: γ_i = γ(θ + h Σ a_ij γ_j). */
  public RungeKuttaStep(
      Tableau tableau,
      double t,
      double end,
      double[][] start,
      double[][] first,
      Velocity velocity) {
    this.tableau = tableau;
    this.start = start;
    this.length = end - t;
    velocities.add(first);
    for (int i = 1; i < tableau.stages(); i++) {
      double time = i == tableau.stages() - 1 ? end : t + tableau.node(i) * length;
      velocities.add(velocity.at(time, moved(tableau.a()[i])));
    }
  }

  /** A step of a vector of one block. */
  public static RungeKuttaStep of(
      Tableau tableau,
      double t,
      double end,
      double[] start,
      BiFunction<Double, double[], double[]> rate) {
    Velocity velocity = (time, y) -> new double[][] {rate.apply(time, y[0])};
    double[][] block = {start};
    return new RungeKuttaStep(tableau, t, end, block, velocity.at(t, block), velocity);
  }

  /** The end of the first of equal steps to the limit, none longer than the given one. */
  public static double evenEnd(double t, double step, double limit) {
    double count = Math.ceil((limit - t) / step - SLACK);
    return count <= 1 ? limit : t + (limit - t) / count;
  }

  public Tableau tableau() {
    return tableau;
  }

  /** h. */
  public double length() {
    return length;
  }

  /** θ(s) = θ + h Σ b_i(s) γ_i at a share s of the step; 1 gives the result. */
  public double[][] at(double share) {
    return moved(tableau.weights(share));
  }

  /** dθ/dt there. */
  public double[][] velocityAt(double share) {
    return Tableau.combine(tableau.slopes(share), velocities);
  }

  /** The result less that of the embedded scheme, over h. */
  public double[][] errorRate() {
    return Tableau.combine(tableau.error(), velocities);
  }

  private double[][] moved(double[] weights) {
    return Vectors.sum(start, length, Tableau.combine(weights, velocities));
  }
}
