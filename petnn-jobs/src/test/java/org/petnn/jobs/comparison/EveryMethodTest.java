package org.petnn.jobs.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.jobs.cli.Invocation;

/** What a user can count on, whichever method the file names. */
class EveryMethodTest {
  @TempDir Path temporary;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method: weno5\nquadrature: {points: 64}",
        "method: ednn\nnetwork: {hidden: [12]}\nupdate: {fraction: 2/3}\nquadrature: {points: 32}",
        "method: pinn\nnetwork: {hidden: [16]}\nquadrature: {points: 12}",
        "method: space-time-tnn\nnetwork: {rank: 2, hidden: [10]}\nquadrature: {points: 14}"
      })
  void resumesBitForBitEvaluatesAndReports(String keys) throws IOException {
    Path file = Files.writeString(temporary.resolve("wave.yaml"), Solved.WAVE + keys);
    Path whole = temporary.resolve("whole");
    Path parts = temporary.resolve("parts");
    // The stop at 0.25 is inside a window of the space-time methods, and another window follows.
    String step = "--set=time.step=" + (keys.contains("weno5") ? 0.01 : 0.3);

    assertThat(Invocation.of("run", file, step, "--out", whole).status()).isZero();
    Invocation.of("run", whole.resolve("config.yaml"), "--set=time.end=0.25", "--out", parts);
    assertThat(Invocation.of("run", file, step, "--out", parts, "--resume").status()).isZero();
    List<String> rows = Invocation.of("eval", parts, "--grid", 5).out().lines().skip(1).toList();

    assertThat(lastState(parts)).hasSameBinaryContentAs(lastState(whole));
    assertThat(rows).hasSize(5);
    for (String row : rows) {
      double[] cells = Stream.of(row.split(",")).mapToDouble(Double::parseDouble).toArray();
      assertThat(cells[1]).isCloseTo(Math.sin(cells[0] - 0.5), within(2e-3));
    }
    assertThat(parts.resolve("report.html")).content().contains("Solution");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          method=ednn; dimension=4                           | dimension           | up to 3
          method=weno5; boundary=dirichlet                   | boundary            | periodic
          method=weno5; equation=u_t = u_xx                  | equation            | advection
          method=weno5; equation=u_t = -u*u_x                | equation            | advection
          method=weno5; time.step=0.1                        | time.step           | Courant
          method=weno5; time.scheme=euler                    | time.scheme         | heun
          method=weno5; quadrature.points=5                  | quadrature.points   | at least 7
          method=weno5; dimension=3; quadrature.points=4000  | quadrature.points   | GiB
          method=weno5; network.hidden=[5]                   | network.hidden      | no use
          method=ednn; network.rank=5                        | network.rank        | no use
          method=ednn; time.scheme=projected                 | time.scheme         | projected
          method=ednn; time.scheme=rk4                       | time.scheme         | fixed step
          method=ednn; update.count=5000                     | update.count        | only 921
          method=ednn; equation=u_t = integral(u) - u        | equation            | integral
          method=pinn; update.fraction=1/3                   | update.fraction     | no use
          method=pinn; dimension=3; quadrature.points=480    | quadrature.points   | GiB
          method=pinn; observables={e: integral(u_x^2)}      | observables.e       | derivatives
          method=space-time-tnn; time.scheme=rk4             | time.scheme         | no use
          """)
  void refusesByName(String changes, String key, String words) {
    assertThatThrownBy(() -> Solved.plan(changes))
        .isInstanceOf(InvalidProblemException.class)
        .hasMessageStartingWith(key + ": ")
        .hasMessageContaining(words);
  }

  private static Path lastState(Path run) throws IOException {
    try (Stream<Path> states = Files.list(run.resolve("states"))) {
      return states.max(Comparator.naturalOrder()).orElseThrow();
    }
  }
}
