package org.petnn.core.sum.time;

import java.util.ArrayList;
import java.util.List;
import org.petnn.core.field.Factors;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.sum.fit.LevenbergMarquardt;
import org.petnn.core.sum.fit.NetworkFit;
import org.petnn.core.sum.gram.Components;
import org.petnn.core.sum.gram.InnerProduct;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.TensorNetwork;

/** The stages of one projected step: u_i is the network nearest to u + h Σ a_ij N(u_j). */
final class Refits {
  static final double MOST_DAMPING = 1e-8;

  private static final Tableau TABLEAU = Tableau.RK4_PAIR;
  private static final int LAST = TABLEAU.stages() - 1;
  private static final int ITERATIONS = 8;

  /** A refit ends when an iteration gains less than this share of the distance. */
  private static final double LEAST_GAIN = 0.1;

  private final DiracFrenkelSystem system;
  private final double t;
  private final double h;
  private final List<Evaluation> states = new ArrayList<>();
  private final List<Components> rates = new ArrayList<>();
  private final List<NetworkFit.Fitted> fits = new ArrayList<>();

  /** Computes the stages; no refit comes closer than {@code goal}. */
  Refits(
      DiracFrenkelSystem system,
      Position from,
      ParameterSubset subset,
      double h,
      Evaluation start,
      Components rate,
      double goal) {
    this.system = system;
    this.t = from.t();
    this.h = h;
    states.add(start);
    rates.add(rate);
    double damping = from.control().projecting() ? from.control().cutoff() : MOST_DAMPING;
    // New terms start on a plateau, which takes patience to cross.
    int patience = from.enlarged() || !from.control().projecting() ? 3 : 1;
    LevenbergMarquardt optimiser =
        new LevenbergMarquardt(goal, patience * ITERATIONS, patience, LEAST_GAIN);
    for (int i = 1; i <= LAST; i++) {
      Components target = target(i);
      TensorNetwork guess = states.get(i - 1).network();
      double first = Math.min(MOST_DAMPING, 10 * damping);
      fits.add(
          system
              .clock()
              .time(
                  "refit",
                  () ->
                      NetworkFit.fit(guess, subset, target, system.projector(), optimiser, first)));
      damping = damping();
      states.add(system.evaluate(fits.get(i - 1).network()));
      rates.add(system.rate(t + TABLEAU.node(i) * h, states.get(i)));
    }
  }

  TensorNetwork result() {
    return states.get(LAST).network();
  }

  /** The distance of the result from the Runge–Kutta step on functions. */
  double missed() {
    return fits.get(LAST - 1).distance();
  }

  /** The embedded estimate of that step's own error. */
  double error() {
    return h * Components.sum(TABLEAU.error(), rates).rms(result().exponent());
  }

  /** Where the last refit left the damping. */
  double damping() {
    return fits.get(fits.size() - 1).damping();
  }

  /** The number of Gram systems that the refits took. */
  int systems() {
    return fits.stream().mapToInt(NetworkFit.Fitted::linearisations).sum();
  }

  /** What the network misses of the step, on the finer quadrature, plus the embedded estimate. */
  Defect defect(TensorNetwork reached, Accuracy accuracy, boolean bounded) {
    InnerProduct inner = system.inner();
    List<Factors> fine = new ArrayList<>();
    List<Components> fineRates = new ArrayList<>();
    for (int i = 0; i <= LAST; i++) {
      fine.add(system.evaluateFinely(i == LAST ? reached : states.get(i).network()).factors());
      fineRates.add(system.space().fineRate().at(t + TABLEAU.node(i) * h, fine.get(i)));
    }
    int unit = reached.exponent();
    Components exactStep =
        inner.components(fine.get(0)).plus(h, Components.sum(TABLEAU.a()[LAST], fineRates));
    double missed = exactStep.minus(inner.components(fine.get(LAST))).rms(unit) / h;
    double total = missed + Components.sum(TABLEAU.error(), fineRates).rms(unit);
    Components residual = target(LAST).minus(inner.components(states.get(LAST).factors()));
    return new Defect(
        total,
        bounded ? WeightPath.rootMeanSquare(system, 3, s -> pathDefect(fine, s)) : total,
        DefectSources.of(system, states.get(LAST), residual, 1 / h, missed, accuracy));
  }

  private Components target(int stage) {
    return system
        .inner()
        .components(states.get(0).factors())
        .plus(h, Components.sum(TABLEAU.a()[stage], rates));
  }

  /**
   * The defect of a parabola of functions from the start to the end, whose middle is the mean of
   * the two stages there. It is a sum of products itself, so N can be applied to it.
   */
  private double pathDefect(List<Factors> stages, double s) {
    List<Factors> nodes = List.of(stages.get(0), stages.get(1), stages.get(2), stages.get(LAST));
    double[] values = {(1 - s) * (1 - 2 * s), 2 * s * (1 - s), 2 * s * (1 - s), s * (2 * s - 1)};
    double[] slopes =
        Vectors.scaled(1 / h, new double[] {4 * s - 3, 2 - 4 * s, 2 - 4 * s, 4 * s - 1});
    Components change =
        Components.sum(slopes, nodes.stream().map(system.inner()::components).toList());
    Components rate = system.space().fineRate().at(t + s * h, Factors.sum(values, nodes));
    return change.minus(rate).rms(nodes.get(0).exponent());
  }
}
