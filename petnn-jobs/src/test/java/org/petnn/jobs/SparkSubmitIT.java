package org.petnn.jobs;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.petnn.core.array.NpyArray;
import org.petnn.core.array.Npz;
import org.petnn.core.array.SeekableInput;
import org.petnn.jobs.cli.Main;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Summary;

/** The packaged jar, through SparkSubmit, on two executor processes that have only Spark. */
@Timeout(value = 8, unit = MINUTES)
class SparkSubmitIT {
  private static final Path TARGET = Path.of("target").toAbsolutePath();
  private static final String PROBLEM =
      """
      dimension: 4
      domain: [-1, 1]
      boundary: periodic
      equation: u_t = -sum(i, diff(u, x[i]))
      initial: prod(i, sin(pi*x[i]))
      exact: prod(i, sin(pi*(x[i] - t)))
      network: {rank: 2, hidden: [10]}
      fit: {tolerance: 1e-4}
      time: {end: 0.04, save_every: 0.01, scheme: rk4, step: 0.005}
      solver: {cutoff: 1e-10, segments: 4}
      """;

  @TempDir private Path folder;
  private Process submitted;

  @AfterEach
  void endProcesses() throws IOException {
    if (submitted != null) {
      submitted.descendants().forEach(ProcessHandle::destroyForcibly);
      submitted.destroyForcibly();
    }
    Files.deleteIfExists(folder.resolve("spark/jars"));
  }

  @Test
  void truncatedOnExecutorsGivesTheDriversResult() throws Exception {
    submit("truncated");

    assertThat(finish().jobsByExecutor()).containsOnlyKeys("0", "1");
    assertSameAsOnDriver("truncated");
  }

  @Test
  void chainOnExecutorsGivesTheDriversResultThoughOneIsKilled() throws Exception {
    submit("chain");
    while (submitted.isAlive() && run("executors").savedStates().size() < 2) {
      Thread.sleep(10);
    }
    assertThat(submitted.isAlive()).as(this::log).isTrue();
    List<ProcessHandle> executors = submitted.children().filter(SparkSubmitIT::isJava).toList();
    assertThat(executors).hasSize(2);
    executors.get(0).destroyForcibly();

    assertThat(finish().jobsByExecutor()).containsKeys("0", "1").doesNotContainKey("driver");
    assertThat(log()).contains("Lost executor");
    assertSameAsOnDriver("chain");
  }

  /** ND4J starts on one of the driver's pool threads, which must see petnn.jar. */
  @Test
  void truncatedRunsOnTheDriversThreads() throws Exception {
    submit("local[2]", arguments("truncated", "driver"));
    assertThat(submitted.waitFor()).as(this::log).isZero();
    assertThat(run("driver").summary().relError()).isLessThan(1e-3);
  }

  private void submit(String solver) throws IOException {
    submit("local-cluster[2,1,1024]", arguments(solver, "executors"));
  }

  private void submit(String master, List<String> arguments) throws IOException {
    Path spark = Files.createDirectory(folder.resolve("spark"));
    Files.createSymbolicLink(spark.resolve("jars"), TARGET.resolve("petnn/spark/jars"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("@" + TARGET.resolve("petnn/conf/jvm.options"));
    command.addAll(List.of("-cp", spark + "/jars/*", "org.apache.spark.deploy.SparkSubmit"));
    command.addAll(List.of("--master", master, "--conf", "spark.ui.enabled=false"));
    command.add(TARGET.resolve("petnn.jar").toString());
    command.addAll(arguments);
    var builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("SPARK_HOME", spark.toString());
    builder.environment().put("SPARK_SCALA_VERSION", "2.13");
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    submitted =
        builder.redirectErrorStream(true).redirectOutput(folder.resolve("log").toFile()).start();
  }

  private Summary finish() throws IOException, InterruptedException {
    assertThat(submitted.waitFor()).as(this::log).isZero();
    assertThat(log())
        .contains("Blocks run on the executors")
        .doesNotContain("DAGScheduler: Got job");
    Summary summary = run("executors").summary();
    assertThat(summary.placement()).isEqualTo("executors");
    assertThat(summary.jobsByExecutor().values().stream().mapToLong(Long::longValue).sum())
        .isGreaterThanOrEqualTo(summary.stages());
    assertThat(summary.relError()).isLessThan(1e-3);
    return summary;
  }

  private void assertSameAsOnDriver(String solver) throws IOException {
    var output = new StringWriter();
    var writer = new PrintWriter(output);
    int status = Main.execute(writer, writer, arguments(solver, "driver").toArray(String[]::new));
    assertThat(status).as(output::toString).isZero();
    assertThat(run("driver").summary().jobsByExecutor()).isEmpty();

    Map<String, NpyArray> expected = lastState("driver");
    Map<String, NpyArray> actual = lastState("executors");
    for (String name : List.of("weights_0", "biases_0", "weights_1", "biases_1")) {
      assertThat(actual.get(name).doubles()).as(name).containsExactly(expected.get(name).doubles());
    }
  }

  private List<String> arguments(String solver, String placement) throws IOException {
    return List.of(
        "run",
        Files.writeString(folder.resolve(placement + ".yaml"), PROBLEM).toString(),
        "--out=" + folder.resolve(placement),
        "--set=solver.method=" + solver,
        "--set=execution.placement=" + placement);
  }

  private Map<String, NpyArray> lastState(String placement) throws IOException {
    try (Stream<Path> states = Files.list(folder.resolve(placement).resolve("states"))) {
      Path last = states.max(Path::compareTo).orElseThrow();
      return Npz.read(SeekableInput.of(Files.readAllBytes(last))).arrays();
    }
  }

  private RunFolder run(String placement) {
    return RunFolder.at(folder.resolve(placement).toString());
  }

  private String log() {
    try {
      return Files.readString(folder.resolve("log"));
    } catch (IOException e) {
      return e.toString();
    }
  }

  private static boolean isJava(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("java");
  }
}
