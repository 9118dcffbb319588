package org.petnn.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.petnn.jobs.MiniHdfs;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.StateEntry;
import org.petnn.jobs.folder.Status;

/** Real processes and real signals, on the file system where a lock and a last write are hard. */
class SignalsOnHdfsTest {
  private final List<Process> started = new ArrayList<>();

  @TempDir Path temporary;

  @AfterEach
  void endProcesses() {
    started.forEach(Process::destroyForcibly);
  }

  @Test
  @Timeout(300)
  void runSurvivesSigtermAndSigkill() throws IOException, InterruptedException {
    String endless =
        RunCommandTest.WAVE.replace(
            "end: 0.2", "end: 1000, save_every: 0.5, scheme: rk4, step: 0.05");
    Path file = Files.writeString(temporary.resolve("wave.yaml"), endless);
    RunFolder folder = RunFolder.at(MiniHdfs.newFolder());

    Process terminated = startUntilNextSave(file, folder);
    terminated.destroy();
    terminated.waitFor();
    assertThat(folder.summary().status()).isEqualTo(Status.INTERRUPTED);
    assertThat(folder.summary().t()).isEqualTo(newest(folder).t());

    startUntilNextSave(file, folder).destroyForcibly().waitFor();
    assertThat(folder.summary().status()).isEqualTo(Status.RUNNING);

    int saves = folder.savedStates().size() + 1;
    String end = "time.end=" + (saves - 1) * 0.5;
    Path straight = temporary.resolve("straight");
    Invocation resumed = Invocation.of("run", file, "--out", folder, "--resume", "--set", end);
    Invocation.of("run", file, "--out", straight, "--set", end);

    assertThat(resumed.status()).as(resumed.err()).isZero();
    RunCommandTest.assertSameStates(straight.toString(), folder.toString(), saves);
    assertThat(folder.metrics().column("rel_error"))
        .isEqualTo(RunFolder.at(straight.toString()).metrics().column("rel_error"));
  }

  private Process startUntilNextSave(Path file, RunFolder folder)
      throws IOException, InterruptedException {
    int wanted = Math.max(2, folder.savedStates().size() + 1);
    Path log = temporary.resolve("log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dspark.hadoop.dfs.replication=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run",
                file.toString(),
                "--resume",
                "--out=" + folder)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    started.add(process);
    while (folder.savedStates().size() < wanted) {
      assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
      Thread.sleep(20);
    }
    return process;
  }

  private static StateEntry newest(RunFolder folder) throws IOException {
    List<StateEntry> states = folder.states();
    return states.get(states.size() - 1);
  }
}
