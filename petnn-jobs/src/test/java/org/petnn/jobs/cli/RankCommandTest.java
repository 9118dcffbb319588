package org.petnn.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.petnn.jobs.eval.MadeUpRun;

class RankCommandTest {
  /** Appendix B of arXiv:2403.06084. */
  private static final String HEAT =
      """
      dimension: 6
      domain: [-1, 1]
      boundary: dirichlet
      equation: u_t = laplacian(u)
      initial: sum(k, sin(2*pi*x[k]) * prod(i != k, sin(pi*x[i])))
      time: {end: 1}
      """;

  @TempDir Path work;

  /** The best single product keeps (1 − 1/d)^(d − 1) of the squared norm of such a sum. */
  @Test
  void reproducesTheAppendix() throws IOException {
    Invocation result = Invocation.of("rank", file(HEAT), "--max-rank", 6);
    List<Double> errors = errors(result);
    assertThat(errors).hasSize(6).isSortedAccordingTo(Comparator.reverseOrder());
    double optimum = Math.sqrt(1 - Math.pow(5.0 / 6, 5));
    assertThat(errors.get(0)).isBetween(optimum - 1e-12, optimum + 1e-4);
    assertThat(errors.get(1)).isLessThan(1e-2);
    assertThat(errors.get(5)).isLessThan(1e-7);
    assertThat(result.err()).containsPattern("lower bound +2:").containsPattern("rank: [2-6],");
  }

  @Test
  void worksInAHundredDimensions() throws IOException {
    Invocation result = Invocation.of("rank", file(HEAT), "--set=dimension=100", "--max-rank=1");
    assertThat(errors(result).get(0)).isCloseTo(Math.sqrt(1 - Math.pow(0.99, 99)), within(1e-3));
    assertThat(result.err()).containsPattern("lower bound +2:").contains("raise --max-rank");
  }

  /** The two terms are orthogonal, with singular values in the ratio 2 : 1. */
  @Test
  void givesTheSingularValuesInTwoDimensions() throws IOException {
    String initial = "initial=sin(pi*x)*sin(pi*y) + sin(2*pi*x)*sin(3*pi*y)/2";
    Invocation result =
        Invocation.of("rank", file(HEAT), "--set=dimension=2", "--set", initial, "--max-rank=3");
    assertThat(errors(result).get(0)).isCloseTo(Math.sqrt(0.2), within(1e-10));
    assertThat(result.err()).contains("network.rank: 2,");
  }

  @Test
  void findsTheRankOfASavedState() throws IOException {
    MadeUpRun run = MadeUpRun.of(work.resolve("run"), MadeUpRun.MIXED);
    Invocation result = Invocation.of("rank", run.folder(), "--time=0", "--max-rank=4");
    assertThat(errors(result).get(2)).isLessThan(1e-9);
    assertThat(result.err()).contains("t = 0", "network.rank: 3,");
  }

  @Test
  void refusesWhatHasNoRank() throws IOException {
    Path file = file(HEAT);
    assertThat(Invocation.of("rank", file, "--max-rank=2", "--set=initial=0").err())
        .contains("is zero");
    assertThat(Invocation.of("rank", file, "--max-rank=201").status()).isEqualTo(Main.BAD_INPUT);
    assertThat(Invocation.of("rank", file, "--max-rank=2", "--time=1").err()).contains("--time");
  }

  private Path file(String text) throws IOException {
    return Files.writeString(work.resolve("heat.yaml"), text);
  }

  private static List<Double> errors(Invocation result) {
    assertThat(result.out()).as(result.err()).startsWith("rank,rel_error\n1,");
    return result
        .out()
        .lines()
        .skip(1)
        .map(l -> Double.valueOf(l.replaceFirst("\\d+,", "")))
        .toList();
  }
}
