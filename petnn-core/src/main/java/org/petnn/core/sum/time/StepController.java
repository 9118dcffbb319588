package org.petnn.core.sum.time;

import java.util.List;
import java.util.Optional;

/** Decides, from the proposals so far, whether one step needs another attempt. */
interface StepController {

  /**
   * The next attempt, or none if a proposal is accepted.
   *
   * @throws StepFailedException if no attempt can succeed
   */
  Optional<Scheme.Request> next(List<Scheme.Proposal> proposals);

  /** The proposal that is accepted, once there is no next attempt. */
  Scheme.Proposal accepted(List<Scheme.Proposal> proposals);

  /** What the next step's controller is told. */
  ControllerState state(List<Scheme.Proposal> proposals);
}
