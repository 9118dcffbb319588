package org.petnn.jobs.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.petnn.core.linalg.Vectors;

/**
 * Heat problems with a known solution, and features of random place and width in space and time.
 * Every run is right, or warns, or fails, and its bound holds at every saved time. The properties
 * {@code petnn.trust.seeds} (as FIRST-LAST) and {@code petnn.trust.formats} choose the runs.
 */
class ManufacturedFeaturesTest {

  /** A run that does not warn is within this of the solution: 100 times the default tolerance. */
  private static final double RIGHT = 1e-4;

  private static final Map<String, Integer> COUNTS = new TreeMap<>();

  static Stream<Arguments> runs() {
    String[] seeds = System.getProperty("petnn.trust.seeds", "33-42").split("-", -1);
    return Stream.of(System.getProperty("petnn.trust.formats", "sum,train").split(",", -1))
        .flatMap(
            format ->
                IntStream.rangeClosed(Integer.parseInt(seeds[0]), Integer.parseInt(seeds[1]))
                    .mapToObj(seed -> Arguments.of(format, seed)));
  }

  /** A height, a place in [0.3, 0.7] and a width; the height is 0 for half of the draws. */
  private record Bump(double height, double place, double width) {
    static Bump draw(SplittableRandom random) {
      return new Bump(
          random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-3, 0)),
          random.nextDouble(0.3, 0.7),
          Math.pow(10, random.nextDouble(-4.5, -1.2)));
    }

    String argument(String variable) {
      return "((" + variable + " - " + place + ")/" + width + ")";
    }

    String peak(String variable) {
      return height + "*exp(-" + argument(variable) + "^2)";
    }
  }

  @ParameterizedTest
  @MethodSource("runs")
  void isRightOrSaysThatItIsNot(String format, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Bump peak = Bump.draw(random);
    Bump layer = random.nextBoolean() ? Bump.draw(random) : new Bump(0, 0.5, 1);
    Bump step = Bump.draw(random);
    Bump decay = Bump.draw(random);
    String boundary = List.of("dirichlet", "neumann", "periodic").get(random.nextInt(3));
    double phase = boundary.equals("dirichlet") ? 0 : Math.PI / 2;
    String wave = "sin(2*pi*x + " + phase + ")";
    String u =
        "(%s*(exp(-t) + %s*(1 + tanh%s)) + (1 + t)*%s)"
            .formatted(wave, step.height, step.argument("t"), peak.peak("x"));
    String rate =
        "%s*(%s*sech%s^2 - exp(-t)) + %s"
            .formatted(wave, step.height / step.width, step.argument("t"), peak.peak("x"));
    String operator =
        "(diff(0.01*(1 - 0.9*%s)*diff(U, x), x) - U*%s/%s)"
            .formatted(layer.peak("x"), decay.peak("t"), decay.width);

    String file =
        "dimension: 1\ndomain: [0, 1]\nboundary: %s\nequation: u_t = %s + %s - %s\ninitial: %s\ntime: {end: 1}\n"
            .formatted(boundary, operator.replace("U", "u"), rate, operator.replace("U", u), u);
    double[] x =
        IntStream.rangeClosed(0, 3000)
            .mapToDouble(
                n -> n <= 2000 ? n / 2000.0 : peak.place + peak.width * (n - 2500.37) / 125)
            .sorted()
            .toArray();
    double[] error = new double[1];
    Outcome outcome =
        Outcome.of(
            file,
            format,
            (state, measurement) -> {
              double t = state.t();
              double amplitude =
                  Math.exp(-t) + step.height * (1 + Math.tanh((t - step.place) / step.width));
              double[] exact =
                  Arrays.stream(x)
                      .map(
                          y ->
                              amplitude * Math.sin(2 * Math.PI * y + phase)
                                  + (1 + t)
                                      * peak.height
                                      * Math.exp(-Math.pow((y - peak.place) / peak.width, 2)))
                      .toArray();
              double absolute =
                  norm(x, Vectors.sum(state.solution().at(new double[][] {x}), -1, exact));
              error[0] = absolute / norm(x, exact);
              if (measurement.errorBound() != null) {
                assertThat(measurement.errorBound().toDouble())
                    .as("the bound at t = %s of%n%s", t, file)
                    .isGreaterThan(0.999 * absolute);
              }
            });
    String verdict =
        outcome.failure() != null ? "failed" : outcome.warnings().isEmpty() ? "silent" : "warned";
    COUNTS.merge(
        format
            + " "
            + verdict
            + (outcome.failure() != null
                ? ""
                : error[0] <= RIGHT / 10
                    ? ", within 1e-5"
                    : error[0] <= RIGHT ? ", within 1e-4" : ", above 1e-4"),
        1,
        Integer::sum);
    if (outcome.failure() == null && error[0] > RIGHT) {
      assertThat(outcome.warnings())
          .as("the warnings at an error of %s in%n%s", error[0], file)
          .isNotEmpty();
      assertThat(outcome.last().errorEstimate()).as(file).isGreaterThan(error[0] / 3);
    }
  }

  /** By the trapezoid rule, whose own error is the 0.1% that the bound is allowed. */
  private static double norm(double[] x, double[] values) {
    return Math.sqrt(
        IntStream.range(1, x.length)
            .mapToDouble(
                n ->
                    (x[n] - x[n - 1]) * (values[n] * values[n] + values[n - 1] * values[n - 1]) / 2)
            .sum());
  }

  @AfterAll
  static void report() {
    LogManager.getLogger(ManufacturedFeaturesTest.class).info("Outcomes: {}", COUNTS);
  }
}
