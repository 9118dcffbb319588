package org.petnn.core.train;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.petnn.core.train.basis.Features;

/**
 * The time after a jump, a kink or a mismatch with the boundary conditions, in an equation that
 * smooths them at once. What the features of its end cannot hold has decayed by then. So trial runs
 * to the end choose the features, and the layers that are thinner than those need none.
 */
record RoughInterval(double since, double until) {
  private static final int MOST_ROUNDS = 14;
  private static final int MOST_TRIAL_STEPS = 40;
  private static final double MOST_DAMPING = 1e4;

  /** From t to the next saved time, or to the end of its piece of time if that is earlier. */
  static RoughInterval from(double t, ProblemAnalysis analysis) {
    return new RoughInterval(t, analysis.controller(analysis.time).limit(t));
  }

  /** Whether a step to this time lies within it. */
  boolean holds(double target) {
    return since != until && (target - since) / (until - since) <= 1;
  }

  /**
   * By how much a step's error in time may exceed its tolerance. While the steps are as long as the
   * time so far, it lies in modes that decay long before the end.
   */
  double damping(double t, double target) {
    return holds(target) && (target - t) / (target - since) > 0.25
        ? Math.min(MOST_DAMPING, Math.max(1, Math.pow((until - since) / (target - since) / 4, 6)))
        : 1;
  }

  /** The length of its first step. */
  double firstStep() {
    return Math.abs(until - since) / 64;
  }

  /**
   * The start, in features that resolve the end.
   *
   * @param refit gives the start in other features
   */
  TrainNetwork resolve(
      TrainNetwork given,
      Function<List<Features>, TrainNetwork> refit,
      TrainSolver solver,
      TrainSolver.Request like) {
    TrainNetwork start = given;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      List<Features> more =
          solver.refined(
              start.features(),
              trialRun(start, solver, like).profiles(like.floors(), false),
              like.widthTolerance());
      if (more.equals(start.features())) {
        break;
      }
      start = refit.apply(more);
    }
    return start;
  }

  private TrainNetwork trialRun(TrainNetwork start, TrainSolver solver, TrainSolver.Request like) {
    TrainNetwork network = start;
    double done = 0;
    double share = 1.0 / 32;
    for (int step = 0; step < MOST_TRIAL_STEPS && done < 1; step++) {
      double length = Math.min(share, 1 - done);
      Optional<TrainSolver.Attempt> attempt =
          solver.step(
              network,
              new TrainSolver.Request(
                  since + done * (until - since),
                  length * (until - since),
                  like.scheme(),
                  like.widthTolerance(),
                  Double.POSITIVE_INFINITY,
                  0,
                  Double.POSITIVE_INFINITY,
                  like.floors(),
                  like.mostRank()));
      network = attempt.map(TrainSolver.Attempt::network).orElse(network);
      done += attempt.isPresent() ? length : 0;
      share = attempt.isPresent() ? Math.min(0.25, 2 * share) : share / 4;
    }
    return network;
  }

  void store(Map<String, Double> memory) {
    memory.put("rough_since", since);
    memory.put("rough_until", until);
  }

  static RoughInterval stored(Map<String, Double> memory) {
    return new RoughInterval(
        memory.getOrDefault("rough_since", 0.0), memory.getOrDefault("rough_until", 0.0));
  }
}
