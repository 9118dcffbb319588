package org.petnn.core.time;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.petnn.core.linalg.Knob;

/**
 * Chooses the cut-off from the defect. Less damping lets in stiff modes and fast, curved weight
 * paths, and more leaves a defect. So it takes the largest cut-off whose defect meets the tolerance,
 * or is hardly above the least that the network can reach.
 */
final class DampingControl {
  private static final double LARGEST = Knob.of("largest", 1e-8);
  private static final double SMALLEST = Knob.of("least", 1e-15);

  /** The changes tried, one a step. The long one looks past a gap in the spectrum. */
  private static final double[] PROBES = {0.25, 4, 0.25, 4, 0.01, 4};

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
    if (current.defect > Knob.of("hi", 2) * wanted && current.cutoff() > ceiling(error)) {
      return Choice.of(stage, Math.max(ceiling(error), current.cutoff() / 10));
    }
    double other = Math.max(SMALLEST, Math.min(LARGEST, current.cutoff() * factor));
    if (other < current.cutoff() && current.defect > wanted) {
      Choice lower = Choice.of(stage, other);
      return lower.defect < Math.pow(factor, Knob.of("down", 0.2)) * current.defect ? lower : current;
    }
    if (other > current.cutoff() && (current.defect < wanted / 2 || other <= ceiling(error))) {
      Choice higher = Choice.of(stage, other);
      double limit = other <= ceiling(error) ? Knob.of("up", 1.03) * current.defect : 0;
      return higher.defect < Math.max(wanted, limit) ? higher : current;
    }
    return current;
  }

  /**
   * A rank term cannot turn until its size passes about √cutoff, and the defect of one instant does
   * not show that loss. While the tolerance is not met, keep it below the error so far.
   */
  private static double ceiling(double error) {
    return Math.max(Knob.of("cmin", 1e-13), Math.min(LARGEST, Knob.of("ceil", 1e-4) * error * error));
  }
}
