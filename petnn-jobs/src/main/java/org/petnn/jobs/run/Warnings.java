package org.petnn.jobs.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A run's warnings. One that returns with other figures is the same one, and keeps the latest. */
final class Warnings {
  private static final Pattern FIGURE =
      Pattern.compile("(?<![\\w\\[])(?<!axis )\\d+([.,]\\d+)*([eE][-+]?\\d+)?");

  private final Map<String, String> byWording = new LinkedHashMap<>();

  /** Returns whether the warning is new. */
  boolean add(String warning) {
    return byWording.put(FIGURE.matcher(warning).replaceAll("#"), warning) == null;
  }

  List<String> all() {
    return List.copyOf(byWording.values());
  }
}
