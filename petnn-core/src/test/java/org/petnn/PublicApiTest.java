package org.petnn;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Executable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublicApiTest {
  /** The solution is exp(−0.4 t) Π sin(x_i). */
  @Test
  void theExampleInTheDocsCompilesAndGivesTheClosedForm(@TempDir Path work) throws Exception {
    Path docs = Path.of(Files.isDirectory(Path.of("docs")) ? "docs" : "../docs");
    String page = Files.readString(docs.resolve("java-api.md"));
    int start = page.indexOf('\n', page.indexOf("```java"));
    Path source = work.resolve("Heat.java");
    Files.writeString(source, page.substring(start, page.indexOf("```", start)));
    Path api = Path.of(Solver.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    String[] arguments = {"-proc:none", "-cp", api.toString(), source.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();

    double[] printed =
        outputOfMain(work).lines().mapToDouble(l -> Double.parseDouble(l.substring(6))).toArray();

    double energy = Math.pow(Math.PI, 4);
    double value = Math.exp(-0.4) * Math.pow(Math.sin(1), 4);
    double[] expected = {
      energy, energy * Math.exp(-0.4), energy * Math.exp(-0.8), value, value / Math.tan(1)
    };
    assertThat(printed).hasSameSizeAs(expected);
    for (int n = 0; n < expected.length; n++) {
      assertThat(printed[n]).isCloseTo(expected[n], withinPercentage(0.2));
    }
  }

  /** The Taylor–Green vortex keeps its shape, and decays as exp(−2t/Re). */
  @Test
  void aFlowHasItsVorticityAndVelocity() {
    Problem vortex =
        Problem.builder()
            .axes(2, 0, 2 * Math.PI, Boundary.PERIODIC)
            .navierStokes(10, "0", "0")
            .initial("2*sin(x)*sin(y)")
            .build();

    Solution flow = Solver.until(0.5).tolerance(1e-4).solve(vortex);

    double decay = Math.exp(-0.1);
    assertThat(flow.at(1, 2))
        .isCloseTo(2 * decay * Math.sin(1) * Math.sin(2), withinPercentage(0.1));
    assertThat(flow.evaluate("u", new double[][] {{1, 2}})[0])
        .isCloseTo(decay * Math.sin(1) * Math.cos(2), withinPercentage(0.1));
  }

  @Test
  void observersSeeEveryStepAndEverySavedTime() {
    List<Step> steps = new ArrayList<>();
    List<Solution> saved = new ArrayList<>();
    Solution last =
        Solver.until(0.2)
            .tolerance(1e-3)
            .saveEvery(0.15)
            .onStep(steps::add)
            .onSave(saved::add)
            .solve(rod().exact("exp(-t)*sin(x)").build());

    assertThat(saved).extracting(Solution::time).containsExactly(0.0, 0.15, 0.2);
    assertThat(steps.get(steps.size() - 1).number()).isEqualTo(steps.size());
    assertThat(steps.stream().mapToDouble(Step::length).sum())
        .isCloseTo(0.2, withinPercentage(1e-9));
    assertThat(saved.get(0).at(1)).isCloseTo(Math.sin(1), withinPercentage(1));
    assertThat(last.relativeError().orElseThrow()).isLessThan(5e-3);
    assertThat(last.errorBound().orElseThrow())
        .isGreaterThan(0.99 * last.relativeError().orElseThrow() * last.norm());
    assertThatThrownBy(() -> last.at(4)).hasMessageContaining("x1 = 4.0 is outside");
    assertThatThrownBy(() -> last.at(1, 1)).hasMessageContaining("needs 1 coordinates");
    assertThatThrownBy(() -> last.observable("mass")).hasMessageContaining("'mass'");
  }

  @Test
  void conditionsDefinitionsAndABackwardRun() {
    Problem problem =
        Problem.builder()
            .axis(0, 1)
            .boundary("x-", "u = wave")
            .boundary("default", "u_x + 2*u = wave_x + 2*wave")
            .define("wave", "exp(t)*cos(x)")
            .equation("u_t + u_xx = 0")
            .initial("wave")
            .build();
    List<Double> times = new ArrayList<>();
    Solution u =
        Solver.between(0.1, -0.1)
            .saveEvery(0.1)
            .onSave(saved -> times.add(saved.time()))
            .solve(problem);
    assertThat(times).containsExactly(0.1, 0.0, -0.1);
    assertThat(u.format()).isEqualTo(Solver.Format.TRAIN);
    assertThat(u.at(0.7)).isCloseTo(Math.exp(-0.1) * Math.cos(0.7), within(1e-5));
    assertThatThrownBy(() -> Solver.until(1).format(Solver.Format.SUM).solve(problem))
        .hasMessageContaining("network.format: train");
  }

  /** Rabi's oscillation: a = e^{ix − it} cos t and b = −i e^{ix − it} sin t. */
  @Test
  void aComplexSystem() {
    Problem problem =
        Problem.builder()
            .axis(0, 2 * Math.PI, Boundary.PERIODIC)
            .equations("I*a_t = -a_xx + b", "I*b_t = -b_xx + a")
            .initial("a", "exp(I*x)")
            .initial("b", "0")
            .observable("overlap", "integral(exp(-I*x)*a)/(2*pi)")
            .build();
    Solution state = Solver.until(0.5).saveEvery(0.5).solve(problem);
    assertThat(state.evaluate("real(b)", new double[][] {{2}})[0])
        .isCloseTo(Math.sin(1.5) * Math.sin(0.5), within(1e-5));
    assertThat(state.observable("overlap_im"))
        .isCloseTo(-Math.sin(0.5) * Math.cos(0.5), within(1e-5));
    assertThatThrownBy(() -> state.at(2)).hasMessageContaining("real(...)");
  }

  @Test
  void thePapersSchemeAndUpdateRule() {
    Problem problem =
        Problem.builder()
            .axis(0, 2 * Math.PI, Boundary.PERIODIC)
            .equation("u_t = -u_x")
            .initial("sin(x)")
            .build();
    List<Step> steps = new ArrayList<>();
    Solution u =
        Solver.until(0.05)
            .saveEvery(0.05)
            .scheme(Solver.Scheme.HEUN)
            .step(0.005)
            .update(Solver.Update.RANDOM)
            .updateFraction(0.5)
            .neverUpdate(Solver.Never.BIAS)
            .onStep(steps::add)
            .solve(problem);
    assertThat(steps).hasSize(10);
    assertThat(u.format()).isEqualTo(Solver.Format.SUM);
    assertThat(u.at(1)).isCloseTo(Math.sin(0.95), within(1e-4));
  }

  @Test
  void badInputIsRefusedBeforeAnyWork() {
    assertThatThrownBy(() -> Solver.until(1).solve(rod().initial("sin(q)").build()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("initial", "q");
    assertThatThrownBy(() -> Problem.builder().build()).hasMessageContaining("axis");
    assertThatThrownBy(() -> rod().axis(1, 0, Boundary.NEUMANN)).hasMessageContaining("length");
    assertThatThrownBy(() -> Solver.until(Double.NaN)).hasMessageContaining("finite");
    assertThatThrownBy(() -> Solver.until(1).rank(1001)).hasMessageContaining("1 to 1000");
  }

  @Test
  void noInternalTypeIsExposed() {
    for (Class<?> type :
        List.of(
            Boundary.class,
            Problem.class,
            Problem.Builder.class,
            Solution.class,
            SolveFailedException.class,
            Solver.class,
            Step.class)) {
      assertThat(
              Stream.<Executable[]>of(type.getMethods(), type.getConstructors())
                  .flatMap(Stream::of))
          .extracting(Executable::toGenericString)
          .noneMatch(signature -> signature.contains("org.petnn.core"));
    }
  }

  private static Problem.Builder rod() {
    return Problem.builder()
        .axis(0, Math.PI, Boundary.DIRICHLET)
        .equation("u_t = u_xx")
        .initial("sin(x)");
  }

  private static String outputOfMain(Path classes) throws Exception {
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    PrintStream out = System.out;
    PrintStream err = System.err;
    URL[] path = {classes.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, Solver.class.getClassLoader())) {
      System.setOut(new PrintStream(captured, true, UTF_8));
      System.setErr(new PrintStream(new ByteArrayOutputStream(), true, UTF_8));
      loader
          .loadClass("Heat")
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
    return captured.toString(UTF_8);
  }
}
