package org.petnn.core.sum;

import java.util.Optional;
import java.util.function.IntFunction;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.TensorNetwork;
import org.petnn.core.sum.time.DefectSources;
import org.petnn.core.sum.time.DiracFrenkelSystem;
import org.petnn.core.sum.time.Step;

/**
 * One step with what it takes: where its defect shows that the quadrature or the network is too
 * small, the step is taken again with a larger one.
 *
 * @param from the network from which the step was taken in the end
 * @param stages the Gram systems of every attempt
 * @param futile the defect, over the wanted one, that a larger network last failed to lower
 */
record Refinement(TensorNetwork from, int points, Step step, int stages, double futile) {
  /** An enlargement stays if it leaves less than this share of the defect. */
  private static final double USEFUL = 0.85;

  /** Takes a step from a network with so many quadrature points. */
  interface Attempt {
    Step step(TensorNetwork network, int points);
  }

  static Refinement take(
      TensorNetwork network,
      RunMemory memory,
      PetnnPlan plan,
      IntFunction<DiracFrenkelSystem> systems,
      Attempt attempt) {
    Refinement stride = resolved(network, memory.points(), memory.futile(), plan, attempt);
    Growth growth = new Growth(plan, systems.apply(stride.points).threads());
    while (stride.excess() > 2 * stride.futile) {
      DefectSources sources = stride.step.defect().sources();
      Optional<Architecture> larger = growth.next(stride.step, systems.apply(stride.points));
      if (larger.isEmpty()) {
        break;
      }
      int points = Math.min(plan.mostPoints(), Defaults.points(larger.get(), stride.points));
      TensorNetwork enlarged =
          growth.enlarge(
              stride.from, larger.get(), sources, systems.apply(points).space().fineGrid());
      Refinement next = resolved(enlarged, points, 0, plan, attempt);
      int stages = stride.stages + next.stages;
      stride =
          next.excess() < USEFUL * stride.excess()
              ? new Refinement(next.from, next.points, next.step, stages, 0)
              : new Refinement(stride.from, stride.points, stride.step, stages, stride.excess());
    }
    return stride;
  }

  /** With more points for as long as the finer quadrature shows what the stages cannot see. */
  private static Refinement resolved(
      TensorNetwork network, int first, double futile, PetnnPlan plan, Attempt attempt) {
    int stages = 0;
    for (int points = first; ; points = Math.min(plan.mostPoints(), (points * 4 / 3 + 7) / 8 * 8)) {
      Step step = attempt.step(network, points);
      stages += step.stages();
      DefectSources sources = step.defect().sources();
      if (points >= plan.mostPoints()
          || !(sources.aliasing() > Math.max(sources.wanted(), sources.tangent()))) {
        return new Refinement(network, points, step, stages, futile);
      }
    }
  }

  private double excess() {
    return step.defect().sources().tangent() / step.defect().sources().wanted();
  }
}
