package org.petnn.core.sum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.petnn.core.linalg.Threads;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Cost;
import org.petnn.core.space.Grid;
import org.petnn.core.sum.fit.CanonicalFit;
import org.petnn.core.sum.fit.Enlargement;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.core.sum.time.DefectSources;
import org.petnn.core.sum.time.DiracFrenkelSystem;
import org.petnn.core.sum.time.Step;

/**
 * Enlarges the network when the defect shows that its rank or width is too small, as far as {@code
 * network.grow} and a limit on the cost of a stage allow. Past that limit the run says which key to
 * raise, and the user decides.
 */
record Growth(PetnnPlan plan, Threads threads) {
  private static final int LARGEST_RANK = 30;
  private static final int WIDEST = 512;

  private static final double LAST_TERM = 0.03;
  private static final double NARROWER = 0.8;
  private static final double SHARE_OF_RANK_ERROR = 0.01;

  /** The limit is a fraction of a second a stage, or this many times the cost at the start. */
  private static final double STAGE_FLOPS = 15e9;

  private static final double MEMORY_BYTES = 1e9;
  private static final double TIMES_THE_START = 1.5;

  /**
   * The architecture that would remove the larger part of the defect, if there is need and room.
   */
  Optional<Architecture> next(Step step, DiracFrenkelSystem system) {
    TensorNetwork network = step.network();
    DefectSources defect = step.defect().sources();
    Architecture now = network.architecture();
    Settings.Grow grow = Objects.requireNonNull(plan.settings().network().grow());
    List<Architecture> options = new ArrayList<>();
    // The lesser cause is worth removing while it is comparable with a greater one that can go too.
    double large = Math.max(defect.tolerable(), Math.max(defect.rank(), defect.width()) / 2);
    if (grow.rank()
        && defect.rank() > Math.max(large, defect.update() / 3)
        && now.rank() < LARGEST_RANK
        && usesItsRank(network, defect, system)) {
      int rank = Math.min(LARGEST_RANK, now.rank() + Math.max(2, now.rank() / 4));
      options.add(new Architecture(now.hidden(), rank, now.activation()));
    }
    if (grow.hidden()
        && defect.width() > Math.max(large, grow.rank() ? 0 : defect.rank())
        && usesItsWidth(network, defect, system)) {
      List<Integer> hidden =
          now.hidden().stream().map(width -> (width * 5 / 4 + 3) / 4 * 4).toList();
      options.add(
          defect.width() > defect.rank() ? 0 : options.size(),
          new Architecture(hidden, now.rank(), now.activation()));
    }
    return options.stream().filter(this::affordable).findFirst();
  }

  /** The same function in the larger architecture; the grid must resolve it. */
  TensorNetwork enlarge(
      TensorNetwork network, Architecture larger, DefectSources defect, Grid grid) {
    return larger.rank() > network.architecture().rank()
        ? Enlargement.withTerms(
            network, larger.rank(), defect.residual(), plan.settings().seed(), threads)
        : Enlargement.withHidden(network, larger.hidden(), grid, plan.featureStyle(), threads);
  }

  /** Whether the last term matters. Only two axes have singular values that tell this cheaply. */
  private boolean usesItsRank(
      TensorNetwork network, DefectSources defect, DiracFrenkelSystem system) {
    int rank = network.architecture().rank();
    return network.box().dimension() > 2
        || new CanonicalFit(system.evaluateFinely(network).factors().field(), 0, threads)
                .error(rank - 1, 0)
            > LAST_TERM * defect.tolerance();
  }

  /**
   * Whether narrower layers would lose something of the solution that matters. If not, the defect
   * is noise that derivatives have amplified, and wider layers would only let in more.
   */
  private boolean usesItsWidth(
      TensorNetwork network, DefectSources defect, DiracFrenkelSystem system) {
    List<Integer> narrower =
        network.architecture().hidden().stream()
            .map(w -> Math.max(1, (int) (w * NARROWER)))
            .toList();
    TensorNetwork reduced =
        Enlargement.withHidden(
            network, narrower, system.space().fineGrid(), plan.featureStyle(), threads);
    double size =
        system.inner().components(system.evaluateFinely(network).factors()).rms(network.exponent());
    double matters =
        Math.max(
            defect.tolerance() * size,
            SHARE_OF_RANK_ERROR * plan.settings().time().end() * defect.rank());
    return system.distance(network, reduced) > matters;
  }

  private boolean affordable(Architecture larger) {
    Cost start = plan.cost();
    Cost cost = plan.cost(larger);
    return Collections.max(larger.hidden()) <= WIDEST
        && (larger.hidden().equals(plan.architecture().hidden())
            || Defaults.points(larger, 0) <= plan.mostPoints())
        && cost.blockFlops() + cost.driverFlops()
            <= Math.max(STAGE_FLOPS, TIMES_THE_START * (start.blockFlops() + start.driverFlops()))
        && cost.memoryBytes() <= Math.max(MEMORY_BYTES, TIMES_THE_START * start.memoryBytes());
  }
}
