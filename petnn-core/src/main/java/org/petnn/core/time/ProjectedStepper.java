package org.petnn.core.time;

import java.util.ArrayList;
import java.util.List;
import org.petnn.core.field.Factors;
import org.petnn.core.fit.LevenbergMarquardt;
import org.petnn.core.fit.NetworkFit;
import org.petnn.core.gram.Components;
import org.petnn.core.gram.InnerProduct;
import org.petnn.core.linalg.Knob;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.network.Evaluation;
import org.petnn.core.network.ParameterSubset;
import org.petnn.core.network.TensorNetwork;
import org.petnn.core.problem.Settings;

/**
 * Takes the Runge–Kutta step on functions, and refits the network to each stage's target with a few
 * Gauss–Newton steps that are kept only if they come closer. The weights need not follow a smooth
 * path, so the scheme passes easily through the birth of a rank term. A stage costs several Gram
 * systems.
 */
final class ProjectedStepper implements Stepper {
  private static final Tableau TABLEAU = Tableau.RK4_PAIR;
  private static final int REFITS = (int) Knob.of("refits", 8);
  private static final double FIRST_DAMPING = 1e-8;

  private final Settings.Time time;
  private final Selection selection;

  ProjectedStepper(Settings.Time time, Selection selection) {
    this.time = time;
    this.selection = selection;
  }

  /** The stages of one attempt. */
  private record Attempt(
      List<Evaluation> states, List<Components> rates, Components target, NetworkFit.Fitted fit, int systems) {
    Evaluation end() {
      return states.get(states.size() - 1);
    }
  }

  @Override
  public Step advance(Motion motion, Position from, double limit) {
    ParameterSubset subset = selection.at(from.index());
    Evaluation start = motion.evaluate(from.network());
    Components rate = motion.rate(from.t(), start);
    Accuracy accuracy = Accuracy.at(motion, start, rate, time);
    int unit = from.network().exponent();
    double size = from.control().step();
    size = size > 0 ? size : StepSize.first(accuracy, 0, time.end());
    int systems = 0;
    for (int attempts = 1; ; attempts++) {
      double end = StepSize.evenEnd(from.t(), size, limit);
      double h = end - from.t();
      double error = Double.NaN;
      try {
        Attempt attempt = attempt(motion, from, subset, start, rate, h, accuracy);
        systems += attempt.systems;
        double missed = attempt.fit.distance();
        double estimate = h * sum(TABLEAU.error(), attempt.rates).rms(unit);
        error = estimate / (Knob.of("pk", 10) * accuracy.allowed(h, missed / h));
        Knob.log("t %.5f h %.2e damp %.1e want %.1e miss %.1e err %.2f systems %d |w| %.1f", from.t(), h, attempt.fit.damping(), accuracy.defect()/accuracy.size(), missed/h/accuracy.size(), error, attempt.systems, Vectors.maxAbs(attempt.fit.network().weights()[0]));
        if (error <= 1) {
          double factor = StepSize.afterAccepting(error, from.control().lastError(), 3);
          double next = Math.max(h * Math.min(attempts > 1 ? 1 : 2, factor), factor > 1 ? size : 0);
          TensorNetwork reached = restored(motion, end, attempt.fit.network(), subset, from);
          Defect defect = motion.clock().time("defect", () -> defect(motion, from, h, attempt, reached, accuracy));
          return new Step(end, reached, new Control(next, attempt.fit.damping(), error, 0), systems, defect);
        }
      } catch (ArithmeticException e) {
        error = Double.NaN;
      }
      size = h * StepSize.afterRejecting(error, 3);
      StepSize.requireProgress(size, time.end());
    }
  }

  @Override
  public void close() {}

  private Attempt attempt(
      Motion motion,
      Position from,
      ParameterSubset subset,
      Evaluation start,
      Components rate,
      double h,
      Accuracy accuracy) {
    List<Evaluation> states = new ArrayList<>(List.of(start));
    List<Components> rates = new ArrayList<>(List.of(rate));
    Components u = motion.inner().components(start.factors());
    double damping = from.control().cutoff() > 0 ? from.control().cutoff() : FIRST_DAMPING;
    NetworkFit.Fitted fit = new NetworkFit.Fitted(from.network(), 0, damping, 0);
    Components target = u;
    int systems = 0;
    for (int i = 1; i < TABLEAU.stages(); i++) {
      Components goal = u.plus(h, sum(TABLEAU.a()[i], rates));
      NetworkFit.Fitted previous = fit;
      var optimiser = new LevenbergMarquardt(h * accuracy.defect(), REFITS, 1, Knob.of("pgain", 0.2));
      fit =
          motion
              .clock()
              .time(
                  "refit",
                  () ->
                      NetworkFit.fit(
                          previous.network(), subset, goal, motion.projector(), optimiser, Math.min(FIRST_DAMPING, Knob.of("pup", 10) * previous.damping())));
      systems += fit.linearisations();
      target = goal;
      states.add(motion.evaluate(fit.network()));
      rates.add(motion.rate(from.t() + TABLEAU.node(i) * h, states.get(i)));
    }
    return new Attempt(states, rates, target, fit, systems);
  }

  private static TensorNetwork restored(
      Motion motion, double t, TensorNetwork network, ParameterSubset subset, Position from) {
    if (motion.invariants().isEmpty()) {
      return network;
    }
    try (Stage stage = motion.stage(t, network, subset)) {
      return stage
          .velocity(FIRST_DAMPING)
          .conservation()
          .restore(network, from.invariants(), n -> motion.evaluateFinely(n, motion.threads()).factors());
    }
  }

  /**
   * The step's defect is what the network misses of the Runge–Kutta result, with both evaluated anew
   * on the finer quadrature, plus the embedded estimate of that result's own error.
   */
  private static Defect defect(
      Motion motion, Position from, double h, Attempt attempt, TensorNetwork reached, Accuracy accuracy) {
    int unit = reached.exponent();
    List<Components> rates = new ArrayList<>();
    for (int i = 0; i < TABLEAU.stages(); i++) {
      Factors u = motion.evaluateFinely(attempt.states.get(i).network(), motion.threads()).factors();
      rates.add(motion.space().fineRate().at(from.t() + TABLEAU.node(i) * h, u));
    }
    InnerProduct inner = motion.inner();
    Components before = inner.components(motion.evaluateFinely(from.network(), motion.threads()).factors());
    Components after = inner.components(motion.evaluateFinely(reached, motion.threads()).factors());
    double fine = before.plus(h, sum(TABLEAU.weights(1), rates)).minus(after).rms(unit) / h;
    Factors end = attempt.end().factors();
    double share = DefectSources.factorShare(motion, end, attempt.target.minus(inner.components(end)));
    return DefectSources.of(attempt.fit.distance() / h, fine, share, accuracy)
        .with(fine + sum(TABLEAU.error(), rates).rms(unit));
  }

  private static Components sum(double[] coefficients, List<Components> rates) {
    Components sum = rates.get(0).times(coefficients[0]);
    for (int n = 1; n < coefficients.length; n++) {
      sum = sum.plus(coefficients[n], rates.get(n));
    }
    return sum;
  }
}
