package org.petnn.core.run;

import java.util.List;
import java.util.Objects;
import org.petnn.core.linalg.Knob;
import org.petnn.core.network.Architecture;
import org.petnn.core.network.Layer;
import org.petnn.core.problem.Settings;
import org.petnn.core.space.Box;

/** The settings that the user left open, chosen from the problem. */
final class Defaults {
  private static final int LEAST_POINTS = 48;

  /** Beyond this the interfaces, of size p², make a stage slow. */
  private static final int LARGEST_RANK = 24;

  private Defaults() {}

  /**
   * Fills in the settings.
   *
   * @param evidentRank the rank of the initial condition as it is written; may be infinite
   * @param resolvingPoints the points an axis that resolve the initial condition and the source
   */
  static Settings fill(
      Settings given, Box box, Model.Traits traits, double evidentRank, int resolvingPoints) {
    Settings.Time time = given.time();
    double saveEvery = Objects.requireNonNullElse(time.saveEvery(), SavedTimes.tenthOf(time.end()));
    int rank = Objects.requireNonNullElse(given.network().rank(), rank(box.dimension(), traits, evidentRank));
    List<Integer> hidden =
        Objects.requireNonNullElse(given.network().hidden(), hidden(box, traits, rank, resolvingPoints));
    Architecture architecture = new Architecture(hidden, rank, given.network().activation());
    return given
        .with(new Settings.Time(time.end(), saveEvery, time.scheme(), time.step(), time.tolerance()))
        .with(new Settings.Network(rank, hidden, architecture.activation()))
        .with(update(given.update(), box, architecture));
  }

  /** The points with which a run starts. Fewer than two for each feature would let them alias. */
  static int points(Architecture architecture, int resolvingPoints) {
    int width = architecture.hidden().get(architecture.hidden().size() - 1);
    return Math.max(Math.max(LEAST_POINTS, resolvingPoints), (int) (Knob.of("ppw", 2.2) * width + 7) / 8 * 8);
  }

  /** The most points to which a run refines by itself. */
  static int mostPoints(int dimension, boolean fullGrid) {
    return dimension == 1 ? 1024 : dimension == 3 && fullGrid ? 128 : 384;
  }

  private static int rank(int dimension, Model.Traits traits, double evidentRank) {
    if (dimension == 1) {
      return 1;
    }
    int spare = traits.keepsRank() ? 0 : dimension <= 3 ? 11 : dimension <= 30 ? 5 : 2;
    return (int) Math.max(1, Math.min(evidentRank + spare, dimension <= 30 ? LARGEST_RANK : 8));
  }

  private static List<Integer> hidden(Box box, Model.Traits traits, int rank, int resolvingPoints) {
    return List.of((int) Knob.of("H", resolvingPoints));
  }

  private static Settings.Update update(Settings.Update given, Box box, Architecture architecture) {
    boolean sized = given.fraction() != null || given.count() != null;
    Settings.Strategy strategy = Objects.requireNonNullElse(given.strategy(), Settings.Strategy.RANDOM);
    if (strategy == Settings.Strategy.ALL) {
      return new Settings.Update(strategy, given.fraction(), given.count(), Settings.Always.NONE, given.never());
    }
    Settings.Always always =
        Objects.requireNonNullElse(given.always(), sized ? Settings.Always.NONE : Settings.Always.LAST_LAYER);
    List<Layer> layers = architecture.layers(box.axis(0));
    Layer last = layers.get(layers.size() - 1);
    Integer count = sized ? given.count() : Integer.valueOf(Math.min(last.end(), last.end() - last.start() + (int) Knob.of("extra", 0)));
    return new Settings.Update(strategy, given.fraction(), count, always, given.never());
  }
}
