package org.petnn.core.sum.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.petnn.core.expression.analysis.Partition;

/** The controllers, on made-up proposals for a solution whose norm and speed are 1. */
class ControllersTest {

  private static final double FREE = Double.POSITIVE_INFINITY;
  private static final Scheme.Outlook OUTLOOK =
      new Scheme.Outlook(new Accuracy(1e-6, 1, 1, 1e-6, 1e-6), 0, FREE, 1e-10, 4);

  private static Scheme.Proposal proposal(Scheme.Request request, double error, double defect) {
    Scheme.Result result =
        new Scheme.Result(
            null, new Defect(defect, defect, new DefectSources(1e-7, 0, 0, 0, 1e-6, 1e-6, null)));
    return new Scheme.Proposal(
        request.end(), request.cutoff(), error, 1, error <= 1 ? result : null);
  }

  private static List<Scheme.Proposal> attempts(
      StepController controller, Function<Scheme.Request, Scheme.Proposal> scheme) {
    List<Scheme.Proposal> proposals = new ArrayList<>();
    for (var request = controller.next(proposals);
        request.isPresent();
        request = controller.next(proposals)) {
      proposals.add(scheme.apply(request.get()));
    }
    return proposals;
  }

  @Nested
  class ProportionalIntegral {
    @Test
    void settlesJustBelowTheLongestAccurateStep() {
      ControllerState state = ControllerState.initial(1);
      for (int n = 0; n < 30; n++) {
        PiController controller = new PiController(OUTLOOK, state, 0, 1e6, FREE, 1e6);
        List<Scheme.Proposal> proposals =
            attempts(
                controller, request -> proposal(request, Math.pow(request.end() / 0.01, 4), 0));
        assertThat(proposals.size() == 1).isEqualTo(n > 0);
        state = controller.state(proposals);
      }
      assertThat(state.step()).isBetween(0.008, 0.01);
    }

    @Test
    void dividesTheTimeToTheLimitEvenlyAndKeepsItsSize() {
      PiController controller =
          new PiController(OUTLOOK, ControllerState.initial(0.4), 0, 0.01, FREE, 1);
      assertThat(
              controller.state(attempts(controller, request -> proposal(request, 1e-3, 0))).step())
          .isEqualTo(0.4);
      assertThat(
              new PiController(OUTLOOK, ControllerState.initial(0.9), 0, 1, 0.3, 1)
                  .next(List.of())
                  .orElseThrow()
                  .end())
          .isEqualTo(0.25);
    }

    @Test
    void givesUpWhenNoStepIsFinite() {
      PiController controller =
          new PiController(OUTLOOK, ControllerState.initial(0.1), 0, 1, FREE, 1);
      assertThatThrownBy(() -> attempts(controller, request -> proposal(request, Double.NaN, 0)))
          .hasMessageContaining("no step is small enough");
    }
  }

  @Nested
  class FixedStep {
    private FixedStepController controller(boolean retries) {
      return new FixedStepController(
          OUTLOOK, ControllerState.initial(0.1), 0, 0.1, true, retries, cutoff -> 1e3 * cutoff);
    }

    @Test
    void acceptsASmallDefectAtOnce() {
      assertThat(attempts(controller(true), request -> proposal(request, 0, 0.01))).hasSize(1);
    }

    @Test
    void dampsMoreUntilTheFirstStageAloneIsWorse() {
      List<Scheme.Proposal> proposals =
          attempts(
              controller(true),
              request -> proposal(request, 0, request.cutoff() < 1e-8 ? 5 : 1e-3));
      assertThat(proposals).hasSize(3).allMatch(proposal -> proposal.end() == 0.1);
      assertThat(controller(true).state(proposals).cutoff()).isCloseTo(9e-8, within(1e-15));
    }

    @Test
    void failsOnAStepThatErrsByMoreThanTheSolution() {
      assertThatThrownBy(() -> attempts(controller(false), request -> proposal(request, 0, 11)))
          .hasMessageContaining("time.step");
    }
  }

  @Test
  void stepsStopAtAJumpAndStayClearOfIt() {
    TimeStops stops =
        new TimeStops(
            new Partition(
                List.of(new Partition.Piece(0, 3, 0), new Partition.Piece(3, 10, 14)),
                List.of(new Partition.Feature(Partition.Shape.JUMP, 3, 0))),
            true);
    assertThat(stops.after(1, 5)).isEqualTo(new TimeStops.Stretch(3, FREE, 1e-11));
    assertThat(stops.after(3, 5)).isEqualTo(new TimeStops.Stretch(5, 2, 1e-11));
  }
}
