package org.petnn.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.scheduler.SparkListener;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Status;
import org.petnn.spark.storage.Folder;

class RunCommandTest {
  static final String WAVE =
      """
      dimension: 1
      domain: [0, 2*pi]
      boundary: periodic
      equation: u_t = -u_x
      initial: sin(x)
      exact: sin(x - t)
      time: {end: 0.2}
      network: {rank: 1, hidden: [8], format: sum}
      """;

  private static final String ON_SPARK = "--set=execution.placement=executors";
  private static final String FIXED_STEP = "--set=time={end: 0.2, scheme: rk4, step: 0.02}";

  @TempDir Path temporary;
  private Path file;
  private Path out;

  @BeforeEach
  void writeProblem() throws IOException {
    file = Files.writeString(temporary.resolve("wave.yaml"), WAVE);
    out = temporary.resolve("out");
  }

  /** Spark makes one of these whenever it starts. */
  public static final class SparkStart extends SparkListener {
    private static final AtomicInteger COUNT = new AtomicInteger();

    public SparkStart() {
      COUNT.incrementAndGet();
    }
  }

  @BeforeAll
  static void watchForSpark() {
    System.setProperty("spark.extraListeners", SparkStart.class.getName());
  }

  @AfterAll
  static void sparkNeverStarted() {
    System.clearProperty("spark.extraListeners");
    assertThat(SparkStart.COUNT).hasValue(0);
  }

  @Test
  void printsTheResultAndItsConfigRepeatsIt() throws IOException {
    Invocation first = run();
    Path again = temporary.resolve("again");
    Invocation.of("run", out.resolve("config.yaml"), "--out", again);

    assertThat(first.status()).isZero();
    assertThat(first.out()).containsPattern("rel_error +\\d\\.\\d\\de-").contains(out.toString());
    assertThat(first.err()).contains("100%").doesNotContain("\r");
    assertThat(RunFolder.at(out.toString()).summary().relError()).isLessThan(1e-4);
    assertThat(again.resolve("config.yaml")).hasSameTextualContentAs(out.resolve("config.yaml"));
    assertSameStates(out.toString(), again.toString(), 11);
  }

  @Test
  void resumesToALaterEndAtTheSameSavedTimes() throws IOException {
    run(FIXED_STEP);
    Invocation resumed = run("--resume", FIXED_STEP, "--set", "time.end=0.3");
    Path again = temporary.resolve("again");
    Invocation.of("run", out.resolve("config.yaml"), "--out", again);

    assertThat(resumed.status()).isZero();
    assertThat(resumed.err()).contains("Resuming at t = 0.2.");
    assertSameStates(out.toString(), again.toString(), 16);
  }

  @Test
  void refusesToResumeAnotherProblemAtItsLine() throws IOException {
    run();
    Files.writeString(file, WAVE.replace("-u_x", "-2*u_x"));

    Invocation refused = run("--resume");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("line 4: equation: ", "was u_t = -u_x", "--force");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [0, 2*pi]  | [0, 2*pi  | 2 | not valid YAML
          boundary   | boundry   | 3 | Did you mean 'boundary'?
          -u_x       | -nu*u_x   | 4 | nu
          sin(x)     | sin(x     | 5 | ^
          end: 0.2   | end: -1   | 7 | forwards
          rank: 1    | rank: 500 | 8 | limit of 200
          """)
  void badInputExitsWithTwoBeforeSparkStarts(String right, String wrong, int line, String cause)
      throws IOException {
    Files.writeString(file, WAVE.replace(right, wrong));

    for (Invocation refused : new Invocation[] {run(ON_SPARK), Invocation.of("check", file)}) {
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.out()).isEmpty();
      assertThat(refused.err())
          .startsWith("error: " + file + ", line " + line + ": ")
          .contains(cause)
          .doesNotContain("Exception");
    }
    assertThat(out).doesNotExist();
  }

  @Test
  void missingFileExitsWithTwo() throws IOException {
    Files.delete(file);

    Invocation refused = run(ON_SPARK);

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(file + ": There is no such file.");
  }

  @Test
  void runBeyondTheMemoryIsRefused() {
    Invocation refused =
        run(
            "--set=dimension=10000",
            "--set=equation=u_t = laplacian(u)",
            "--set=initial=prod(i, sin(x[i]))",
            "--set=exact=null",
            "--set=network={rank: 200, hidden: [300, 300]}");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("of memory", "network.rank", "-Xmx");
  }

  @Test
  void blowUpExitsWithOneAndKeepsItsStates() throws IOException {
    // The solution passes every bound at t = 1/3.
    Invocation failed =
        run(
            "--set=equation=u_t = u^2",
            "--set=initial=2 + sin(x)",
            "--set=exact=null",
            "--set=time={end: 1, save_every: 0.1, scheme: rk4, step: 0.01}");

    RunFolder folder = RunFolder.at(out.toString());
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).containsPattern("error: At t = 0\\.[3-9]").doesNotContain("Exception");
    assertThat(folder.summary().status()).isEqualTo(Status.FAILED);
    assertThat(folder.savedStates()).hasSizeGreaterThan(3).hasSameSizeAs(folder.metrics().rows());
    assertThat(out.resolve("report.html")).isNotEmptyFile();
  }

  @Test
  void checkDescribesAndEstimates() {
    Invocation checked = Invocation.of("check", file);

    assertThat(checked.status()).isZero();
    assertThat(checked.out()).contains("u_t =", "memory", "run time");
    assertThat(Invocation.of("check", file, "--config").out()).contains("save_every: 0.02");
  }

  static void assertSameStates(String one, String other, int count) throws IOException {
    Folder expected = Folder.at(one).child("states");
    Folder actual = Folder.at(other).child("states");
    assertThat(actual.list()).hasSize(count).isEqualTo(expected.list());
    for (String name : expected.list()) {
      assertThat(actual.read(name)).as(name).isEqualTo(expected.read(name));
    }
  }

  private Invocation run(String... options) {
    return Invocation.of(
        Stream.concat(Stream.of("run", file, "--out", out), Stream.of(options)).toArray());
  }

  @Test
  void aTimeLimitInterruptsTheRunAndMayChangeOnResuming() throws IOException {
    Invocation stopped =
        run("--set=time={end: 1000, scheme: rk4, step: 0.001}", "--set=execution.time_limit=0.5");
    assertThat(stopped.status()).isEqualTo(1);
    assertThat(Files.readString(out.resolve("summary.json")))
        .contains("\"interrupted\"", "execution.time_limit");
    Invocation resumed =
        run(
            "--set=time={end: 1000, scheme: rk4, step: 0.001}",
            "--set=execution.time_limit=0.2",
            "--resume");
    assertThat(resumed.status()).isEqualTo(1);
    assertThat(resumed.err()).contains("Resuming at t = ", "0.2 s of execution.time_limit");
  }

  @Test
  void strictFailsOnAWarningAndOnNothingElse() throws IOException {
    assertThat(run("--strict", "--set=network.hidden=[20]").status()).isZero();
    assertThat(Files.readString(out.resolve("summary.json")))
        .contains("\"network_format\": \"sum\"", "\"max_rank\": 1");
    String coarse = "--set=time={end: 0.2, scheme: euler, step: 0.02}";
    assertThat(run("--force", coarse).status()).isZero();
    assertThat(run("--resume", "--strict", coarse).status()).isEqualTo(1);
  }

  @Test
  void checkGivesARunTimeOnlyWhereTheStepsAreKnown() {
    assertThat(Invocation.of("check", file).out()).containsPattern("run time +unknown");
    assertThat(Invocation.of("check", file, FIXED_STEP).out())
        .containsPattern("run time +about .* for 40 stages");
  }
}
