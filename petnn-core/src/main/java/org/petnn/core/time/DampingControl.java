package org.petnn.core.time;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Chooses the cut-off from the defect. Less damping lets in stiff modes and fast, curved weight
 * paths, and more leaves a defect. So it takes the largest cut-off whose defect meets the tolerance,
 * or is hardly above the least that the network can reach.
 */
final class DampingControl {
  private static final double LARGEST = 1e-8;
  private static final double SMALLEST = 1e-15;

  /** The changes tried, one a step. The long one looks past a gap in the spectrum. */
  private static final double[] PROBES = {0.25, 4, 0.25, 4, 0.01, 4};

  /** Less damping is taken if the defect falls at least as this power of it. */
  private static final double WORTHWHILE = 0.2;

  /** More damping is taken if the defect grows by no more than this factor. */
  private static final double HARMLESS = 1.03;

  private DampingControl() {}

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

  /** Tries every power of ten, for the first step. */
  static Choice scan(Stage stage, double wanted, double error) {
    List<Choice> choices = new ArrayList<>();
    for (double cutoff = LARGEST; cutoff > SMALLEST / 2; cutoff /= 10) {
      Choice choice = Choice.of(stage, cutoff);
      if (choice.defect <= wanted) {
        return choice;
      }
      choices.add(choice);
    }
    Choice best = Collections.min(choices, Comparator.comparingDouble(Choice::defect));
    return choices.stream()
        .filter(choice -> choice.cutoff() <= ceiling(error) && choice.defect <= 1.3 * best.defect)
        .findFirst()
        .orElse(best);
  }

  /** Compares the last step's cut-off with one other. */
  static Choice adjust(Stage stage, double cutoff, long index, double wanted, double error) {
    Choice current = Choice.of(stage, cutoff);
    double factor = PROBES[(int) (index % PROBES.length)];
    if (current.defect > 2 * wanted && current.cutoff() > ceiling(error)) {
      return Choice.of(stage, Math.max(ceiling(error), current.cutoff() / 10));
    }
    double other = Math.max(SMALLEST, Math.min(LARGEST, current.cutoff() * factor));
    if (other < current.cutoff() && current.defect > wanted) {
      Choice lower = Choice.of(stage, other);
      return lower.defect < Math.pow(factor, WORTHWHILE) * current.defect ? lower : current;
    }
    if (other > current.cutoff() && (current.defect < wanted / 2 || other <= ceiling(error))) {
      Choice higher = Choice.of(stage, other);
      double limit = other <= ceiling(error) ? HARMLESS * current.defect : 0;
      return higher.defect < Math.max(wanted, limit) ? higher : current;
    }
    return current;
  }

  /**
   * A rank term cannot turn until its size passes about √cutoff, and the defect of one instant does
   * not show that loss. While the tolerance is not met, keep it below the error so far.
   */
  private static double ceiling(double error) {
    return Math.max(100 * SMALLEST, Math.min(LARGEST, Math.pow(error / 100, 2)));
  }
}
