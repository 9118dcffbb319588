package org.petnn.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.petnn.core.expression.Scope;
import org.petnn.core.field.Approximation;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.StateEntry;

/**
 * Textbook problems, untuned. Each file gives its answer: as {@code exact}, or as a value in its
 * first lines.
 */
class TrainCasesTest {
  private static final Pattern VALUE = Pattern.compile("u\\(([-\\d., ]+)\\) = (\\d+\\.\\d+)");
  private static final Pattern WAVE = Pattern.compile("u = (.*)sin x");

  @TempDir Path out;

  private static Path cases() throws URISyntaxException {
    return Path.of(TrainCasesTest.class.getResource("/cases").toURI());
  }

  static List<String> names() throws IOException, URISyntaxException {
    try (Stream<Path> files = Files.list(cases())) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void isRightAndCarriesNoWarning(String name) throws IOException, URISyntaxException {
    Path file = cases().resolve(name);
    Invocation run = Invocation.of("run", file, "--out", out, "--strict");
    assertThat(run.status()).as(run.err()).isZero();

    RunFolder folder = RunFolder.at(out.toString());
    List<StateEntry> states = folder.savedStates();
    Approximation solution = folder.load(states.get(states.size() - 1)).solution();
    Matcher value = VALUE.matcher(Files.readString(file));
    Matcher wave = WAVE.matcher(Files.readString(file));
    if (value.find()) {
      double[][] point =
          Arrays.stream(value.group(1).split(",", -1))
              .map(x -> new double[] {Double.parseDouble(x)})
              .toArray(double[][]::new);
      double expected = Double.parseDouble(value.group(2));
      assertThat(solution.at(point)[0]).isCloseTo(expected, within(3e-5 * expected));
    } else if (wave.find()) {
      double expected =
          wave.group(1).isBlank() ? 1 : Scope.number("value", wave.group(1), 1, Map.of());
      assertThat(solution.at(new double[][] {{Math.PI / 2}})[0])
          .isCloseTo(expected, within(1e-5 * expected));
    } else {
      assertThat(folder.summary().relError()).isLessThan(1e-5);
    }
  }

  @Test
  void anEdgeWhereDataDisagreeIsNamed() throws URISyntaxException {
    assertThat(Invocation.of("check", cases().resolve("hot-side.yaml")).toString())
        .contains("x2+ and x1-");
  }

  /** The later states are deleted, as if the run had been killed before it wrote them. */
  @ParameterizedTest
  @CsvSource({
    "two-materials-5d.yaml, 1",
    "robin-4d.yaml, 6",
    "quantum-box.yaml, 5",
    "switched-wall.yaml, 7"
  })
  void resumesToTheBit(String name, int kept) throws IOException, URISyntaxException {
    assertThat(Invocation.of("run", cases().resolve(name), "--out", out).status()).isZero();
    List<Path> states;
    try (Stream<Path> files = Files.list(out.resolve("states"))) {
      states = files.sorted().toList();
    }
    Path last = states.get(states.size() - 1);
    byte[] whole = Files.readAllBytes(last);
    for (Path state : states.subList(kept + 1, states.size())) {
      Files.delete(state);
    }

    Invocation resumed = Invocation.of("run", cases().resolve(name), "--out", out, "--resume");

    assertThat(resumed.err()).contains("Resuming");
    assertThat(Files.readAllBytes(last)).isEqualTo(whole);
  }
}
