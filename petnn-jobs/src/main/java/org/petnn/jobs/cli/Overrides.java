package org.petnn.jobs.cli;

import java.util.ArrayList;
import java.util.List;
import org.petnn.jobs.config.ProblemDocument;
import picocli.CommandLine.Option;

/** The option {@code --set}. */
final class Overrides {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key, as in network.rank=20. The value is YAML. Can be repeated.")
  private List<String> assignments = new ArrayList<>();

  /** As typed, in order. */
  List<String> assignments() {
    return List.copyOf(assignments);
  }

  ProblemDocument applyTo(ProblemDocument document) {
    ProblemDocument changed = document;
    for (String assignment : assignments) {
      changed = changed.with(assignment);
    }
    return changed;
  }
}
