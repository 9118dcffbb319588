package org.petnn.core.sum.time;

/**
 * The default. It steps on the weights, with step and damping controlled together, for as long as
 * the tangent space holds the velocity. Once the solution's rank begins to grow, the weights' path
 * has a kink at every new term, and the projected scheme takes over for good.
 */
record AutoStepper(Stepper onWeights, Stepper projected) implements Stepper {
  @Override
  public Step advance(DiracFrenkelSystem system, Position from, double limit) {
    if (!from.control().projecting() && !from.enlarged()) {
      Step step = onWeights.advance(system, from, limit);
      DefectSources sources = step.defect().sources();
      if (sources.rank() <= Math.max(sources.tolerable(), sources.width())) {
        return step;
      }
      onWeights.close();
    }
    return projected.advance(system, from, limit);
  }

  @Override
  public void close() {
    onWeights.close();
    projected.close();
  }
}
