package org.petnn.jobs.config;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Problem files for tests, without a file. */
public final class Documents {
  /** The six keys that are required, on lines 1 to 7. */
  public static final String SMALLEST =
      """
      dimension: 2
      domain: [0, 2*pi]
      boundary: periodic
      equation: u_t = -u_x
      initial: sin(x)*cos(y)
      time:
        end: 1
      """;

  private Documents() {}

  public static ProblemDocument of(String text, String... overrides) {
    ProblemDocument document = of(text.getBytes(UTF_8));
    for (String override : overrides) {
      document = document.with(override);
    }
    return document;
  }

  static ProblemDocument of(byte[] bytes) {
    return ProblemDocument.of("p.yaml", YamlFile.parse("p.yaml", bytes));
  }
}
