package org.petnn.core.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.petnn.core.gram.Workers;
import org.petnn.core.linalg.Threads;
import org.petnn.core.network.TensorNetwork;
import org.petnn.core.problem.Settings;
import org.petnn.core.problem.Settings.Scheme;
import org.petnn.core.space.Box;

/** Every scheme on a travelling wave, whose closed form gives the errors. */
class SchemesTest {
  private static Trial wave() {
    return new Trial(Box.cube(2, Trial.CIRCLE), "u_t + u_x + 2*u_y = 0", "sin(x)*cos(y)", 1)
        .exact("sin(x - t)*cos(y - 2*t)");
  }

  @ParameterizedTest
  @CsvSource({"EULER,1,0.01", "HEUN,2,0.05", "RK4,4,0.1"})
  void fixedSchemesConvergeAtTheirOrder(Scheme scheme, int order, double step) {
    double coarse = wave().scheme(scheme, step, 1e-6).solve().last().relError();
    double fine = wave().scheme(scheme, step / 2, 1e-6).solve().last().relError();
    assertThat(Math.log(coarse / fine) / Math.log(2)).isCloseTo(order, within(0.1));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADAPTIVE", "PROJECTED"})
  void aTighterToleranceGivesASmallerError(Scheme scheme) {
    double loose = wave().scheme(scheme, null, 1e-3).solve().last().relError();
    double tight = wave().scheme(scheme, null, 1e-6).solve().last().relError();
    assertThat(loose).isLessThan(3e-3);
    assertThat(tight).isLessThan(3e-6).isLessThan(loose / 10);
  }

  @ParameterizedTest
  @EnumSource(value = Scheme.class)
  void theBoundHoldsForEveryScheme(Scheme scheme) {
    for (Measurement row : wave().scheme(scheme, 0.02, 1e-4).solve().measurements()) {
      assertThat(row.errorBound().toDouble()).isGreaterThanOrEqualTo(row.absError().toDouble());
    }
  }

  @ParameterizedTest
  @EnumSource(Settings.Strategy.class)
  void bothAlgorithmsAndTheFullUpdateFollowTheWave(Settings.Strategy strategy) {
    var update = new Settings.Update(strategy, 0.5, null, null, Settings.Never.NONE);
    Trial.Outcome outcome =
        wave()
            .network(2, List.of(20, 20))
            .set(s -> s.with(update))
            .scheme(Scheme.RK4, 0.02, 1e-6)
            .solve();
    assertThat(outcome.last().relError()).isLessThan(1e-4);
    double[] before = ((TensorNetwork) outcome.states().get(0).solution()).weights()[0];
    double[] after = outcome.network().weights()[0];
    long moved = IntStream.range(0, before.length).filter(n -> before[n] != after[n]).count();
    if (strategy == Settings.Strategy.FIXED) {
      assertThat(moved).isBetween(1L, before.length / 2L);
    } else {
      assertThat(moved).isGreaterThan(before.length * 3L / 4);
    }
  }

  @Test
  void thePapersSolverGivesTheSameSolution() {
    var truncated = new Settings.Solver(Settings.SolverMethod.TRUNCATED, 1e-10);
    assertThat(
            wave()
                .set(s -> s.with(truncated))
                .scheme(Scheme.RK4, 0.02, 1e-6)
                .solve()
                .last()
                .relError())
        .isLessThan(1e-6);
  }

  @Test
  void savedTimesAreHitExactly() {
    Trial trial = wave().set(s -> s.with(new Settings.Time(1, 0.3, Scheme.RK4, 0.07, 1e-6)));
    assertThat(trial.solve().states())
        .extracting(State::t)
        .containsExactly(0.0, 0.3, 0.6, 0.9, 1.0);
  }

  @Test
  void aStepDependsOnItsStateAlone() {
    Plan plan = new Trial(Box.cube(2, Trial.CIRCLE), "u_t = u - u^3", "sin(x)*cos(y)", 1).plan();
    try (Threads threads = new Threads(2);
        Evolution unbroken = plan.begin(Workers.on(threads))) {
      State state = unbroken.start();
      for (int n = 0; n < 4; n++) {
        State next = unbroken.step(state);
        try (Evolution fresh = plan.begin(Workers.on(Threads.SERIAL))) {
          State again = fresh.step(state);
          assertThat(((TensorNetwork) again.solution()).weights())
              .isDeepEqualTo(((TensorNetwork) next.solution()).weights());
          assertThat(again.memory()).isEqualTo(next.memory());
        }
        state = next;
      }
    }
  }
}
