package org.petnn.core.sum;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.petnn.core.field.Field;
import org.petnn.core.space.Magnitude;
import org.petnn.core.sum.time.Defect;
import org.petnn.core.sum.time.DefectSources;

/**
 * What is known of the error so far, as root mean squares.
 *
 * <p>The bound is Proposition 1 with the one-sided constant μ in place of the Lipschitz constant:
 * if ⟨v, N(u + v) − N(u)⟩ ≤ μ‖v‖², then ‖e(t)‖ ≤ e^{μt} ‖e(0)‖ + ∫ e^{μ(t − s)} δ(s) ds.
 *
 * @param bound meaningful only where μ is known
 * @param estimate the same sum without μ: errors are taken to grow with the solution, and never to
 *     decay
 * @param damped what adds to the estimate in short waves, which decay at the damping rate
 * @param size of the solution
 * @param peak its largest size so far
 * @param leastSize what stands in for the size while the solution starts from zero, or a source
 *     drives it through zero
 * @param causes the relative defect added up over time, by its cause
 */
record ErrorBudget(
    double fitError,
    Magnitude bound,
    Magnitude estimate,
    Magnitude damped,
    Magnitude size,
    Magnitude peak,
    Magnitude leastSize,
    Map<Cause, Double> causes) {
  private static final double LEAST_SHARE = 0.01;

  /** The share of an error outside the hidden layer's span that is taken to lie in long waves. */
  private static final double LEAKAGE = 1e-4;

  /** What a defect can be due to. */
  enum Cause {
    RANK,
    WIDTH,
    UPDATE,
    QUADRATURE,
    STEP
  }

  /**
   * The bound starts above the measured error, by what measuring can miss of it.
   *
   * @param shortWaves the share of the error that lies outside the span of the hidden layer
   */
  static ErrorBudget afterFit(
      Magnitude error, Magnitude size, Magnitude unit, int dimension, double shortWaves) {
    Magnitude bound = error.times(1.05).plus(size.times(Field.NORM_FLOOR * Math.sqrt(dimension)));
    Map<Cause, Double> causes = new EnumMap<>(Cause.class);
    Arrays.stream(Cause.values()).forEach(cause -> causes.put(cause, 0.0));
    return new ErrorBudget(
        size.isZero() ? 0 : error.over(size).toDouble(),
        bound,
        error.times(Math.max(LEAKAGE, Math.sqrt(1 - shortWaves * shortWaves))),
        error.times(shortWaves),
        size,
        size,
        size.isZero() ? unit.times(LEAST_SHARE) : Magnitude.ZERO,
        causes);
  }

  /**
   * The budget after a step.
   *
   * @param unit of the defect
   * @param forced whether a source makes the solution grow, which does not amplify its errors
   * @param controlled whether the step was held to the tolerance
   */
  ErrorBudget after(
      double h,
      Defect defect,
      Magnitude unit,
      Magnitude newSize,
      OptionalDouble growth,
      boolean forced,
      double dampingRate,
      boolean controlled) {
    Magnitude added = unit.times(h * defect.alongPath());
    Magnitude amplification = Magnitude.exp2(growth.orElse(0) * h / Math.log(2));
    Magnitude newBound =
        bound.times(amplification).plus(growth.orElse(0) > 0 ? added.times(amplification) : added);
    double grown = forced || size.isZero() ? 1 : Math.max(1, newSize.over(size).toDouble());
    DefectSources sources = defect.sources();
    // The causes are told apart only where the defect is above the wanted one.
    double brief =
        dampingRate > 0 && sources.tangent() > sources.wanted()
            ? Math.min(sources.width(), defect.total())
            : 0;
    double others = Math.min(defect.total(), Math.hypot(sources.update(), sources.rank()));
    double lasting =
        Math.max(
            LEAKAGE * brief,
            controlled
                ? Math.max(defect.total() - brief, others)
                : Math.sqrt(Math.pow(defect.total(), 2) - brief * brief));
    Magnitude newEstimate = estimate.times(grown).plus(unit.times(h * lasting));
    Magnitude newDamped =
        damped
            .times(Math.exp(-dampingRate * h))
            .plus(unit.times(brief > 0 ? -brief * Math.expm1(-dampingRate * h) / dampingRate : 0));
    double excess = newEstimate.plus(newDamped).over(newBound).toDouble();
    if (growth.isPresent() && excess > 1) {
      newEstimate = newEstimate.times(1 / excess);
      newDamped = newDamped.times(1 / excess);
    }
    Magnitude least = forced ? leastSize.max(newSize.times(LEAST_SHARE)) : leastSize;
    double weight = unit.times(h).over(newSize.max(least)).toDouble();
    Map<Cause, Double> sums = new EnumMap<>(causes);
    sums.merge(Cause.RANK, weight * defect.sources().rank(), Double::sum);
    sums.merge(Cause.WIDTH, weight * defect.sources().width(), Double::sum);
    sums.merge(Cause.UPDATE, weight * defect.sources().update(), Double::sum);
    sums.merge(Cause.QUADRATURE, weight * defect.sources().aliasing(), Double::sum);
    sums.merge(Cause.STEP, weight * defect.stepping(), Double::sum);
    return new ErrorBudget(
        fitError,
        newBound,
        newEstimate,
        newDamped,
        newSize,
        peak.max(size).max(newSize),
        least,
        sums);
  }

  /** The estimate of the relative error. */
  double relative() {
    return size.isZero() ? 0 : estimate.plus(damped).over(size).toDouble();
  }

  /** What will last of it, relative to a size that does not vanish where the solution does. */
  double relativeToScale() {
    return estimate.over(size.max(leastSize)).toDouble();
  }

  /** Relative to the largest size so far, with or without what diffusion may yet remove. */
  double relativeToPeak(boolean withDamped) {
    return (withDamped ? estimate.plus(damped) : estimate).over(peak.max(leastSize)).toDouble();
  }

  /** The relative defect of all causes, added up over time. */
  double added() {
    return causes.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  double due(Cause cause) {
    return causes.getOrDefault(cause, 0.0);
  }
}
