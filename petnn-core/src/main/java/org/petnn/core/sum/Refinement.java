package org.petnn.core.sum;

import java.util.Optional;
import java.util.function.IntFunction;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.core.sum.time.DefectSources;
import org.petnn.core.sum.time.DiracFrenkelSystem;
import org.petnn.core.sum.time.Step;

/**
 * A step, taken again with more points or a larger network while its defect asks for them.
 *
 * @param from the network from which the step was taken in the end
 * @param stages the Gram systems of every attempt
 * @param futile the defect, over the wanted one, that a larger network last failed to lower; the
 *     next enlargement waits for twice as much
 */
record Refinement(TensorNetwork from, int points, Step step, int stages, double futile) {

  /** An enlargement stays if it leaves less than this share of the defect. */
  private static final double USEFUL = 0.85;

  /** Takes a step from a network with so many quadrature points. */
  interface Attempt {
    Step step(TensorNetwork network, int points);
  }

  /** Without {@code grows}, only the quadrature is refined. */
  static Refinement take(
      TensorNetwork first,
      RunMemory memory,
      PetnnPlan plan,
      boolean grows,
      IntFunction<DiracFrenkelSystem> systems,
      Attempt attempt) {
    Growth growth = new Growth(plan, systems.apply(memory.points()).threads());
    TensorNetwork network = first;
    int points = memory.points();
    int stages = 0;
    Refinement best = null;
    while (true) {
      Step step = attempt.step(network, points);
      stages += step.stages();
      DefectSources sources = step.defect().sources();
      if (points < plan.mostPoints()
          && sources.aliasing() > Math.max(sources.wanted(), sources.tangent())) {
        points = Math.min(plan.mostPoints(), (points * 4 / 3 + 7) / 8 * 8);
        continue;
      }
      Refinement next =
          new Refinement(network, points, step, stages, best == null ? memory.futile() : 0);
      if (best != null && !(next.excess() < USEFUL * best.excess())) {
        return new Refinement(best.from, best.points, best.step, stages, best.excess());
      }
      best = next;
      Optional<Architecture> larger =
          grows && best.excess() > 2 * best.futile
              ? growth.next(step, systems.apply(points))
              : Optional.empty();
      if (larger.isEmpty()) {
        return best;
      }
      points = Math.min(plan.mostPoints(), Defaults.points(larger.get(), points));
      network =
          growth.enlarge(network, larger.get(), sources, systems.apply(points).space().fineGrid());
    }
  }

  private double excess() {
    return step.defect().sources().tangent() / step.defect().sources().wanted();
  }
}
