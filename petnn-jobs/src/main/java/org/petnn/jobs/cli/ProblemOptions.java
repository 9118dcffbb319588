package org.petnn.jobs.cli;

import org.petnn.jobs.config.ProblemDocument;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A problem file and its overrides. */
final class ProblemOptions {
  @Parameters(index = "0", paramLabel = "FILE", description = "The problem file (YAML).")
  private String file;

  @Mixin private Overrides overrides;

  String file() {
    return file;
  }

  Overrides overrides() {
    return overrides;
  }

  ProblemDocument document() {
    return overrides.applyTo(ProblemDocument.load(file));
  }
}
