package org.petnn.core.sum.time;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * Chooses the cut-off from the defect. Less damping lets in stiff modes and fast, curved weight
 * paths, and more leaves a defect. So it takes the largest cut-off whose defect meets the
 * tolerance, or is hardly above the least that the network can reach.
 *
 * @param wanted the defect that meets the tolerance
 * @param error the relative error so far
 */
record DampingControl(double tolerance, double wanted, double error) {
  private static final double SMALLEST = 1e-15;

  /** The changes tried, one a step. The long one looks past a gap in the spectrum. */
  private static final double[] PROBES = {0.25, 4, 0.25, 4, 0.01, 4};

  /** Less damping is taken if the defect falls at least as this power of it. */
  private static final double WORTHWHILE = 0.2;

  /** More damping is taken if the defect grows by no more than this factor. */
  private static final double HARMLESS = 1.03;

  /** A velocity and its defect. */
  record Choice(Stage.Velocity velocity, double defect) {
    static Choice of(Stage stage, double cutoff) {
      Stage.Velocity velocity = stage.velocity(cutoff);
      return new Choice(velocity, stage.defect(velocity));
    }

    double cutoff() {
      return velocity.cutoff();
    }
  }

  /**
   * The choice for a step, from the last one's cut-off or 0. The stage gives that of any cut-off.
   */
  Choice choose(DoubleFunction<Choice> stage, double previous, long step) {
    return previous == 0 ? scan(stage) : adjust(stage, previous, step);
  }

  /** Tries every power of ten, for the first step. */
  private Choice scan(DoubleFunction<Choice> stage) {
    List<Choice> choices = new ArrayList<>();
    for (double cutoff = largest(); cutoff > SMALLEST / 2; cutoff /= 10) {
      Choice choice = stage.apply(cutoff);
      if (choice.defect <= wanted) {
        return choice;
      }
      choices.add(choice);
    }
    Choice best = Collections.min(choices, Comparator.comparingDouble(Choice::defect));
    return choices.stream()
        .filter(choice -> choice.cutoff() <= ceiling() && choice.defect <= 1.3 * best.defect)
        .findFirst()
        .orElse(best);
  }

  /** Compares the last step's cut-off with one other. */
  private Choice adjust(DoubleFunction<Choice> stage, double cutoff, long index) {
    Choice current = stage.apply(cutoff);
    double factor = PROBES[(int) (index % PROBES.length)];
    if (current.defect > 2 * wanted && current.cutoff() > ceiling()) {
      return stage.apply(Math.max(ceiling(), current.cutoff() / 10));
    }
    double other = Math.max(SMALLEST, Math.min(largest(), current.cutoff() * factor));
    if (other < current.cutoff() && current.defect > wanted) {
      Choice lower = stage.apply(other);
      return lower.defect < Math.pow(factor, WORTHWHILE) * current.defect ? lower : current;
    }
    if (other > current.cutoff() && (current.defect < wanted / 2 || other <= ceiling())) {
      Choice higher = stage.apply(other);
      double limit = other <= ceiling() ? HARMLESS * current.defect : 0;
      return higher.defect < Math.max(wanted, limit) ? higher : current;
    }
    return current;
  }

  /** The defect of one instant may allow more, but what comes next would be lost at once. */
  private double largest() {
    return Math.max(1e-8, Math.min(1e-4, tolerance / 100));
  }

  /**
   * A rank term cannot turn until its size passes about √cutoff, and the defect of one instant does
   * not show that loss. While the tolerance is not met, keep it below the error so far.
   */
  private double ceiling() {
    return Math.max(100 * SMALLEST, Math.min(largest(), Math.pow(error / 100, 2)));
  }
}
