package org.petnn.core.sum.time;

import org.jspecify.annotations.Nullable;
import org.petnn.core.sum.network.TensorNetwork;

/** Proposes steps. A {@link StepController} accepts one, or asks again. */
interface Scheme extends AutoCloseable {

  /** What all steps from one position share. It is valid until the next call. */
  Origin at(DiracFrenkelSystem system, Position from);

  @Override
  void close();

  /** A position, made ready for steps. */
  interface Origin {
    Outlook outlook();

    Proposal propose(Request request);

    /** What the first stage misses of N(u) at a cut-off. */
    double defectAt(double cutoff);
  }

  /**
   * What is known before the first attempt.
   *
   * @param defect of the first stage, or 0 if it is not known
   * @param stableStep the longest stable step; infinite if there is no limit, or none is known
   * @param cutoff of the solver, for the first attempt
   * @param errorOrder of the embedded estimate
   */
  record Outlook(
      Accuracy accuracy, double defect, double stableStep, double cutoff, int errorOrder) {}

  /** A step to the given time, with the given cut-off. */
  record Request(double end, double cutoff) {}

  /**
   * A step that has been tried.
   *
   * @param cutoff the one that was used
   * @param error over what is allowed; 0 without an estimate, and NaN if a stage is not finite
   * @param stages the Gram systems that it took
   * @param result null if the error is not at most 1
   */
  record Proposal(double end, double cutoff, double error, int stages, @Nullable Result result) {}

  /** Where a step leads. */
  record Result(TensorNetwork network, Defect defect) {}
}
