package org.petnn.core.sum;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.petnn.core.field.Field;
import org.petnn.core.space.Magnitude;
import org.petnn.core.sum.time.Defect;

/**
 * What is known of the error so far, as root mean squares.
 *
 * <p>The bound is Proposition 1 with the one-sided constant μ in place of the Lipschitz constant:
 * if ⟨v, N(u + v) − N(u)⟩ ≤ μ‖v‖², then ‖e(t)‖ ≤ e^{μt} ‖e(0)‖ + ∫ e^{μ(t − s)} δ(s) ds.
 *
 * @param bound meaningful only where μ is known
 * @param estimate the same sum without μ: errors are taken to grow with the solution, and never to
 *     decay
 * @param size of the solution
 * @param leastSize what stands in for the size while the solution starts from zero, or a source
 *     drives it through zero
 * @param causes the relative defect added up over time, by its cause
 */
record ErrorBudget(
    double fitError,
    Magnitude bound,
    Magnitude estimate,
    Magnitude size,
    Magnitude leastSize,
    Map<Cause, Double> causes) {
  private static final double LEAST_SHARE = 0.01;

  /** What a defect can be due to. */
  enum Cause {
    RANK,
    WIDTH,
    UPDATE,
    QUADRATURE,
    STEP
  }

  /** The bound starts above the measured error, by what measuring can miss of it. */
  static ErrorBudget afterFit(Magnitude error, Magnitude size, Magnitude unit, int dimension) {
    Magnitude bound = error.times(1.05).plus(size.times(Field.NORM_FLOOR * Math.sqrt(dimension)));
    Map<Cause, Double> causes = new EnumMap<>(Cause.class);
    Arrays.stream(Cause.values()).forEach(cause -> causes.put(cause, 0.0));
    return new ErrorBudget(
        size.isZero() ? 0 : error.over(size).toDouble(),
        bound,
        error,
        size,
        size.isZero() ? unit.times(LEAST_SHARE) : Magnitude.ZERO,
        causes);
  }

  /**
   * The budget after a step.
   *
   * @param unit of the defect
   * @param forced whether a source makes the solution grow, which does not amplify its errors
   */
  ErrorBudget after(
      double h,
      Defect defect,
      Magnitude unit,
      Magnitude newSize,
      OptionalDouble growth,
      boolean forced) {
    Magnitude added = unit.times(h * defect.alongPath());
    Magnitude amplification = Magnitude.exp2(growth.orElse(0) * h / Math.log(2));
    Magnitude newBound =
        bound.times(amplification).plus(growth.orElse(0) > 0 ? added.times(amplification) : added);
    double grown = forced || size.isZero() ? 1 : Math.max(1, newSize.over(size).toDouble());
    Magnitude newEstimate = estimate.times(grown).plus(unit.times(h * defect.total()));
    if (growth.isPresent() && newBound.over(newEstimate).toDouble() < 1) {
      newEstimate = newBound;
    }
    Magnitude least = forced ? leastSize.max(newSize.times(LEAST_SHARE)) : leastSize;
    double weight = unit.times(h).over(newSize.max(least)).toDouble();
    Map<Cause, Double> sums = new EnumMap<>(causes);
    sums.merge(Cause.RANK, weight * defect.sources().rank(), Double::sum);
    sums.merge(Cause.WIDTH, weight * defect.sources().width(), Double::sum);
    sums.merge(Cause.UPDATE, weight * defect.sources().update(), Double::sum);
    sums.merge(Cause.QUADRATURE, weight * defect.sources().aliasing(), Double::sum);
    sums.merge(Cause.STEP, weight * defect.stepping(), Double::sum);
    return new ErrorBudget(fitError, newBound, newEstimate, newSize, least, sums);
  }

  /** The estimate of the relative error. */
  double relative() {
    return size.isZero() ? 0 : estimate.over(size).toDouble();
  }

  /** The same for controlling the run, which must not be misled where the solution is near zero. */
  double relativeToScale() {
    return estimate.over(size.max(leastSize)).toDouble();
  }

  /** The relative defect of all causes, added up over time. */
  double added() {
    return causes.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  double due(Cause cause) {
    return causes.getOrDefault(cause, 0.0);
  }
}
