package org.petnn.jobs.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.petnn.jobs.folder.SweepFolder;
import org.petnn.jobs.folder.SweepResults;
import org.petnn.spark.storage.Folder;

/** A problem that takes a moment, and what the tests ask of its results. */
final class Sweeps {
  static final String WAVE =
      """
      dimension: 1
      domain: [0, 2*pi]
      boundary: periodic
      equation: u_t = -u_x
      initial: sin(x)
      exact: sin(x - t)
      time: {end: 0.1, save_every: 0.05}
      network: {rank: 1, hidden: [8]}
      fit: {tolerance: 1e-4}
      """;

  private Sweeps() {}

  static List<SweepResults.Row> rows(Object sweep) throws IOException {
    return new SweepFolder(Folder.at(sweep.toString())).results().rows();
  }

  /** Leaves a completed run as a kill before its last state would have. */
  static void breakOff(Object run) throws IOException {
    Folder folder = Folder.at(run.toString());
    List<String> states = folder.child("states").list();
    folder.child("states").delete(states.get(states.size() - 1));
    String summary = new String(folder.read("summary.json"), UTF_8);
    folder.write("summary.json", summary.replace("completed", "running").getBytes(UTF_8));
  }

  /** Two runs' saved states are the same files, byte for byte. */
  static void assertSameStates(Object run, Object other) throws IOException {
    Folder states = Folder.at(run.toString()).child("states");
    Folder expected = Folder.at(other.toString()).child("states");
    assertThat(states.list()).hasSizeGreaterThan(2).isEqualTo(expected.list());
    for (String name : states.list()) {
      assertThat(states.read(name)).as(name).isEqualTo(expected.read(name));
    }
  }
}
