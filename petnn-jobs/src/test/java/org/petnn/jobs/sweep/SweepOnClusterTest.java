package org.petnn.jobs.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.petnn.core.array.NpyArray;
import org.petnn.core.array.Npz;
import org.petnn.jobs.MiniHdfs;
import org.petnn.jobs.cli.Invocation;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.SweepResults.Row;
import org.petnn.spark.storage.Folder;

/** Two executor processes and a real HDFS. They are slow to start, so one sweep meets it all. */
class SweepOnClusterTest {
  private static final String STUDY =
      """
      problem: wave.yaml
      initial: {file: wave.npz}
      time: {scheme: rk4, step: 0.01}
      sweep:
        cases:
          - {name: resumed, seed: 1}
          - {name: killed, seed: 2, time: {end: 3, save_every: 0.5}}
          - {name: spread, execution.placement: executors, time: {end: 0.02, save_every: 0.01}}
      """;

  @TempDir Path temporary;

  @Test
  @Timeout(600)
  void sweepResumesOnHdfsWithLocalDataThoughAnExecutorIsKilled() throws Exception {
    Files.writeString(temporary.resolve("wave.yaml"), Sweeps.WAVE);
    Path study = Files.writeString(temporary.resolve("study.yaml"), STUDY);
    double[] wave = IntStream.range(0, 16).mapToDouble(k -> Math.sin(k * Math.PI / 8)).toArray();
    Path data = temporary.resolve("wave.npz");
    Files.write(data, new Npz().put("u", NpyArray.vector(wave)).toBytes());
    Folder out = Folder.at(MiniHdfs.newFolder());
    Path straight = temporary.resolve("straight");
    succeeds(Invocation.of("sweep", study, "--out", straight, "--set=execution.placement=driver"));
    String first = "--set=sweep.cases=[{name: resumed, seed: 1}]";
    succeeds(Invocation.of("sweep", study, "--out", out, first));
    Sweeps.breakOff(out.child("resumed"));

    Future<Invocation> sweep =
        CompletableFuture.supplyAsync(
            () ->
                Invocation.of(
                    "sweep", study, "--out", out, "--resume", "--master=local-cluster[2,1,1024]"));
    await(sweep, () -> out.exists(".beacon"));
    Files.delete(data); // The executors share this disk, and must not need it.
    RunFolder killed = new RunFolder(out.child("killed"));
    await(sweep, () -> killed.savedStates().size() >= 2);
    ProcessHandle executor = holder(killed.folder());
    assertThat(ProcessHandle.current().descendants()).contains(executor);
    executor.destroyForcibly();
    executor.onExit().join();
    assertThat(killed.summary().status()).isEqualTo(Status.RUNNING);

    succeeds(sweep.get());
    assertThat(Sweeps.rows(out)).map(Row::status).containsOnly("completed");
    for (String name : List.of("resumed", "killed", "spread")) {
      Sweeps.assertSameStates(out.child(name), straight.resolve(name));
    }
    assertThat(killed.metrics().rows()).hasSize(7);
    assertThat(killed.summary().placement()).isEqualTo("task");
    assertThat(new RunFolder(out.child("spread")).summary().jobsByExecutor()).isNotEmpty();
    succeeds(Invocation.of("compare", out, straight, "--error-factor=1"));
  }

  /** The process that a member's lease names. The lease is renewed under another name. */
  private static ProcessHandle holder(Folder member) throws IOException {
    while (true) {
      for (String name : member.list()) {
        try {
          String owner = name.startsWith(".lease-") ? new String(member.read(name), UTF_8) : "";
          if (!owner.isEmpty()) {
            return ProcessHandle.of(Long.parseLong(owner.replaceFirst(" .*", ""))).orElseThrow();
          }
        } catch (FileNotFoundException renewed) {
          break;
        }
      }
    }
  }

  private static void await(Future<Invocation> sweep, Callable<Boolean> condition)
      throws Exception {
    while (!condition.call()) {
      if (sweep.isDone()) {
        throw new AssertionError("The sweep ended too soon: " + sweep.get());
      }
      Thread.sleep(20);
    }
  }

  private static void succeeds(Invocation invocation) {
    assertThat(invocation.status()).as(invocation.toString()).isZero();
  }
}
