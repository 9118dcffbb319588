package org.petnn.core.sum;

import java.util.List;
import java.util.Locale;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Settings;
import org.petnn.core.space.Box;
import org.petnn.core.sum.network.Architecture;

/** Refuses settings that contradict each other, the problem or the network. */
final class SettingsCheck {
  private static final int LARGEST_RANK = 200;
  private static final String USE_A_TRAIN = "Use network.format: train.";

  private SettingsCheck() {}

  /** Before the defaults are chosen. */
  static void before(Settings settings, int mostPoints) {

    Settings.Scheme scheme = settings.time().scheme();
    refuseIf(
        scheme == Settings.Scheme.SPLITTING,
        "time.scheme",
        "A sum of products cannot take the scheme splitting.",
        USE_A_TRAIN);

    Integer rank = settings.network().rank();
    refuseIf(
        rank != null && rank > LARGEST_RANK,
        "network.rank",
        "The rank " + rank + " is above a sum's limit of " + LARGEST_RANK + ".",
        USE_A_TRAIN);
    refuseIf(
        scheme.fixedStep() && settings.time().step() == null,
        "time.scheme",
        "The scheme "
            + scheme.name().toLowerCase(Locale.ROOT)
            + " takes a fixed step, and none is given.",
        "Set time.step, or use time.scheme: auto.");
    Settings.Update update = settings.update();
    refuseIf(
        update.fraction() != null && update.count() != null,
        "update.count",
        "Both update.fraction and update.count are given.",
        "Keep one of them.");
    refuseIf(
        update.always() == Settings.Always.FIRST_LAYER
            && update.never() == Settings.Never.FIRST_LAYER,
        "update.never",
        "The first layer cannot be updated both always and never.",
        "Change update.always or update.never.");
    List<Integer> hidden = settings.network().hidden();
    refuseIf(
        hidden != null && hidden.isEmpty(),
        "network.hidden",
        "A sub-network needs a hidden layer.",
        "Give at least one width, such as [20, 20].");
    Integer points = settings.quadrature().points();
    refuseIf(
        points != null && (points < 3 || points > mostPoints),
        "quadrature.points",
        "The quadrature cannot have " + points + " points an axis.",
        "Give between 3 and " + mostPoints + ", or auto.");
  }

  /** With the network known. */
  static void after(Box box, Settings settings, Architecture architecture) {
    Integer count = settings.update().count();
    int size = box.axes().stream().distinct().mapToInt(architecture::size).max().orElseThrow();
    refuseIf(
        count != null && count > size,
        "update.count",
        "A sub-network has only " + size + " weights, fewer than " + count + ".",
        "Lower update.count, or widen network.hidden.");
  }

  private static void refuseIf(boolean wrong, String key, String reason, String remedy) {
    if (wrong) {
      throw new InvalidProblemException(key, reason, remedy);
    }
  }
}
