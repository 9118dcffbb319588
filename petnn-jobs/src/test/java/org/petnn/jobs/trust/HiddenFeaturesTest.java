package org.petnn.jobs.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a sum of products does with features that lie between its samples. */
class HiddenFeaturesTest {

  private static String file(
      String domain, String boundary, String rate, String initial, double end) {
    return "dimension: 1\ndomain: %s\nboundary: %s\nequation: u_t = %s\ninitial: %s\ntime: {end: %s}\n"
        .formatted(domain, boundary, rate, initial, end);
  }

  /** Each solution is a multiple of sin x, whose amplitude solves a linear ODE in closed form. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "sin(x)*exp(-((t - 43.7)/0.1)^2)/(0.1*sqrt(pi)); 0; 100; 1",
        "sin(x)*exp(-((t - 5)/0.5)^2)/(0.5*sqrt(pi)); 0; 10; 1",
        "0.01*u_xx - u*exp(-((t - 43.7)/0.02)^2)/(0.02*sqrt(pi)); sin(x); 100; 0.1353353",
        "0.01*u_xx + u*exp(-((t - 43.7)/0.02)^2)/(0.02*sqrt(pi)); sin(x); 100; 1",
        "1e-4*u_xx + sin(x)*(tanh(5*(t - 1000)) - tanh(5*(t - 1005)))/10; sin(x); 3600; 1.468921",
        "if(t >= 30 and t <= 30.001, 1000, 0)*sin(x); sin(x); 100; 2"
      })
  void aPulseInTimeIsFollowed(String rate, String initial, double end, double amplitude) {
    Outcome outcome = Outcome.of(file("[0, 2*pi]", "periodic", rate, initial, end), "sum");
    assertThat(outcome.failure()).isNull();
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.at(Math.PI / 2)).isCloseTo(amplitude, within(1e-5 * amplitude));
  }

  /** The values are those of the heat kernel, and for the potential of finite volumes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "[0, 100]; neumann; u_xx; 1 + exp(-(x - 37)^2/(2*0.01^2))/(0.01*sqrt(2*pi)); 1; 37; 1.28209; width 0.022 at x1 = 37",
        "[0, 100]; neumann; u_xx + 100*exp(-(x - 37)^2/(2*0.01^2))/(0.01*sqrt(2*pi)); 300; 1; 37; 356.021; width 0.022 at x1 = 37",
        "[-10, 10]; dirichlet; diff(diff(abs(x), x)*u, x) + u_xx; exp(-x^2/2)/sqrt(2*pi); 0.5; 1; 0.19688; a jump at x1 = 0"
      })
  void aFeatureThatIsNotResolvedIsNamedAndCounted(
      String domain,
      String boundary,
      String rate,
      String initial,
      double end,
      double x,
      double value,
      String feature) {
    Outcome outcome = Outcome.of(file(domain, boundary, rate, initial, end), "sum");
    assertThat(outcome.failure()).isNull();
    assertThat(outcome.warnings())
        .anyMatch(text -> text.contains(feature) && text.contains("network.format: train"));
    assertThat(outcome.last().errorEstimate()).isGreaterThan(Math.abs(outcome.at(x) / value - 1));
  }

  /** The values are of finite volumes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "0.055 + 0.045*tanh((x - 0.4)/0.0005); x1 = 0.4; 0.52510",
        "0.1*(1 - 0.9999*exp(-((x - 0.37)/0.0005)^8)); x1 = 0.37; 0.71127"
      })
  void aThinLayerIsNamedAndBounded(String conductivity, String place, double value) {
    Outcome outcome =
        Outcome.of(
            file("[0, 1]", "neumann", "diff((" + conductivity + ")*u_x, x)", "cos(pi*x)", 1),
            "sum");
    assertThat(outcome.warnings()).anyMatch(text -> text.contains(place));
    assertThat(outcome.last().errorEstimate())
        .isGreaterThan(Math.abs(outcome.at(0.25) / value - 1));
    assertThat(outcome.last().errorBound().toDouble())
        .isGreaterThan(Math.abs(outcome.at(0.25) - value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"0*u; exp(-((x - 3)/1e-4)^2); 1; 20", "-(1.01 + sin(x))*u_x; sin(x); 30; 4"})
  void aRunThatHasLostEveryDigitFails(String rate, String initial, double end, int width) {
    Outcome outcome =
        Outcome.of(
            file("[0, 2*pi]", "periodic", rate, initial, end),
            "sum",
            "network.hidden=[" + width + "]");
    assertThat(outcome.failure()).hasMessageContaining("no digit");
  }

  /** The value is the convolution with the heat kernel. */
  @Test
  void aStepThatDiffusionSmoothsRaisesNoAlarm() {
    Outcome outcome =
        Outcome.of(file("[-10, 10]", "neumann", "u_xx", "(1 - tanh(x/0.05))/2", 1), "sum");
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.at(1)).isCloseTo(0.23986, within(1e-5));
  }

  /** Without diffusion, u = u₀ / √(1 − 100 t u₀²) blows up at t = 0.01. */
  @ParameterizedTest
  @CsvSource({
    "auto, auto",
    "adaptive, auto",
    "projected, auto",
    "euler, 1e-4",
    "heun, 0.01",
    "rk4, 1e-3"
  })
  void aBlowUpIsNamedWithItsTime(String scheme, String step) {
    Outcome outcome =
        Outcome.of(
            file("[0, 2*pi]", "periodic", "0.1*u_xx + 50*u^3", "sin(x)", 0.5),
            "sum",
            "time.scheme=" + scheme,
            "time.step=" + step);
    assertThat(outcome.failure()).hasMessageContaining("blows up in finite time, near t = 0.010");
  }

  @Test
  void anIgnitionThatSaturatesIsNoBlowUp() {
    Outcome outcome = Outcome.of(file("[0, 2*pi]", "periodic", "u^2 - u^3", "0.001", 1100), "sum");
    assertThat(outcome.failure()).isNull();
    assertThat(outcome.at(1)).isCloseTo(1, within(1e-4));
  }
}
