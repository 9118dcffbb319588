package org.petnn.spark;

import java.util.Map;

/** Spark settings as spark-submit or PETNN_JAVA_OPTS would give them, until closed. */
record SparkProperties(Map<String, String> settings) implements AutoCloseable {
  SparkProperties {
    settings.forEach(System::setProperty);
  }

  @Override
  public void close() {
    settings.keySet().forEach(System::clearProperty);
  }
}
