package org.petnn.spark;

import java.net.URI;
import java.net.URL;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configurator;

/** The driver's log under spark-submit, where Spark would write a dozen lines for every job. */
final class SubmittedLogging {
  private SubmittedLogging() {}

  /** Takes petnn's configuration if the installation has none; else only turns its INFO off. */
  static void quieten() {
    if (System.getProperty("spark.log.level") != null
        || !(LogManager.getContext(false) instanceof LoggerContext log4j)) {
      return;
    }
    String source = log4j.getConfiguration().getConfigurationSource().getLocation();
    URL own = SubmittedLogging.class.getResource("log4j2.properties");
    if (own != null && (source == null || source.contains("!/org/apache/spark/"))) {
      log4j.setConfigLocation(URI.create(own.toString()));
    } else if (log4j.getRootLogger().getLevel().equals(Level.INFO)) {
      Configurator.setLevel("org.petnn", log4j.getLogger("org.petnn").getLevel());
      Configurator.setRootLevel(Level.WARN);
    }
  }
}
