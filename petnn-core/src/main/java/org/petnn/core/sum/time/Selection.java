package org.petnn.core.sum.time;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.petnn.core.problem.Settings;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Box;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.Layer;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.Seeds;

/**
 * Which weights a step updates. A draw depends on the seed, the step and the axis alone, so
 * placement and resuming change nothing.
 */
public final class Selection {
  private final long seed;
  private final boolean redrawn;
  private final List<Pool> pools;

  /** The update's strategy and its {@code always} must be filled in. */
  public Selection(Box box, Architecture architecture, Settings.Update update, long seed) {
    this.seed = seed;
    this.redrawn = update.strategy() == Settings.Strategy.RANDOM;
    Map<Axis, Pool> shared = new HashMap<>();
    this.pools =
        box.axes().stream()
            .map(axis -> shared.computeIfAbsent(axis, a -> pool(architecture.layers(a), update)))
            .toList();
  }

  /** The number of weights that a step updates on an axis. */
  public int size(int axis) {
    return pools.get(axis).required.length + pools.get(axis).drawn;
  }

  /** Whether the subset differs from step to step. */
  public boolean changes() {
    return redrawn && pools.stream().anyMatch(p -> p.drawn > 0 && p.drawn < p.optional.length);
  }

  /** Whether every weight that may move does so in every step. */
  public boolean complete() {
    return pools.stream().allMatch(pool -> pool.drawn == pool.optional.length);
  }

  /** Algorithm 2 draws anew for every step; Algorithm 1 keeps the draw of step 0. */
  public ParameterSubset at(long step) {
    int[][] chosen = new int[pools.size()][];
    Arrays.setAll(chosen, axis -> pools.get(axis).draw(Seeds.of(seed, redrawn ? step : 0, axis)));
    return new ParameterSubset(chosen);
  }

  public static Pool pool(List<Layer> layers, Settings.Update update) {
    Layer first = layers.get(0);
    Layer last = layers.get(layers.size() - 1);
    BitSet allowed = new BitSet();
    allowed.set(update.never() == Settings.Never.FIRST_LAYER ? first.end() : 0, last.end());
    if (update.never() == Settings.Never.BIAS) {
      layers.forEach(l -> IntStream.range(0, l.outputs()).map(l::bias).forEach(allowed::clear));
    }
    BitSet required = new BitSet();
    if (update.always() == Settings.Always.FIRST_LAYER) {
      required.set(0, first.end());
    } else if (update.always() == Settings.Always.LAST_LAYER) {
      required.set(last.start(), last.end());
    }
    required.and(allowed);
    allowed.andNot(required);

    Integer count = update.count();
    Double fraction = update.fraction();
    long wanted = update.lastLayerOnly() ? 0 : last.end();
    if (update.strategy() != Settings.Strategy.ALL && count != null) {
      wanted = count;
    } else if (update.strategy() != Settings.Strategy.ALL && fraction != null) {
      wanted = Math.max(1, Math.round(fraction * last.end()));
    }
    int drawn = (int) Math.max(0, Math.min(wanted - required.cardinality(), allowed.cardinality()));
    return new Pool(required.stream().toArray(), allowed.stream().toArray(), drawn);
  }

  /** The weights that a draw always has, those that it picks from, and how many it picks. */
  public record Pool(int[] required, int[] optional, int drawn) {
    public int[] draw(Random random) {
      int[] left = optional.clone();
      int[] chosen = Arrays.copyOf(required, required.length + drawn);
      for (int n = 0; n < drawn; n++) {
        int pick = n + random.nextInt(left.length - n);
        chosen[required.length + n] = left[pick];
        left[pick] = left[n];
      }
      Arrays.sort(chosen);
      return chosen;
    }
  }
}
