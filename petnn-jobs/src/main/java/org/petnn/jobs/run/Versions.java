package org.petnn.jobs.run;

import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;

/** The releases in use, read from their jars without starting any of them. */
public final class Versions {
  private static final String UNKNOWN = "unknown";

  private Versions() {}

  /** The release of petnn. Classes that are not in a jar have none. */
  public static String petnn() {
    return Objects.requireNonNullElse(
        Versions.class.getPackage().getImplementationVersion(), "unreleased");
  }

  /** Of petnn, Java and the libraries that its results depend on. */
  public static Map<String, String> all() {
    Map<String, String> versions = new LinkedHashMap<>();
    versions.put("petnn", petnn());
    versions.put("java", System.getProperty("java.version"));
    versions.put("spark", in("spark-version-info.properties"));
    versions.put("hadoop", in("common-version-info.properties"));
    versions.put("nd4j", in("META-INF/maven/org.nd4j/nd4j-api/pom.properties"));
    versions.put("openblas", in("META-INF/maven/org.bytedeco/openblas/pom.properties"));
    return versions;
  }

  private static String in(String resource) {
    try (InputStream stream = Versions.class.getResourceAsStream("/" + resource)) {
      Properties properties = new Properties();
      if (stream != null) {
        properties.load(stream);
      }
      return properties.getProperty("version", UNKNOWN);
    } catch (IOException e) {
      return UNKNOWN;
    }
  }
}
