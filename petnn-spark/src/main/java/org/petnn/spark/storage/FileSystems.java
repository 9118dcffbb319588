package org.petnn.spark.storage;

import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.SparkEnv;
import scala.Tuple2;

/**
 * This process's file systems. They are kept apart from Hadoop's shared ones, which it closes at
 * shutdown: that is when an interrupted run writes its checkpoint.
 */
final class FileSystems {
  private static final String HADOOP_SETTING = "spark.hadoop.";
  private static final Map<String, FileSystem> OPEN = new HashMap<>();

  private FileSystems() {}

  static synchronized FileSystem of(Path path) throws IOException {
    URI uri = path.toUri();
    String key = uri.getScheme() + "://" + uri.getAuthority();
    FileSystem files = OPEN.get(key);
    if (files == null) {
      files = isLocal(path) ? local() : remote(uri);
      OPEN.put(key, files);
    }
    return files;
  }

  static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** Skips Hadoop's XML defaults, its login and its search for providers, which take a second. */
  private static FileSystem local() throws IOException {
    FileSystem files = new LocalFiles();
    files.initialize(URI.create("file:///"), new Configuration(false));
    return files;
  }

  /** Configured as Spark would: Hadoop's own files, then the {@code spark.hadoop.*} settings. */
  private static FileSystem remote(URI uri) throws IOException {
    Configuration configuration = new Configuration();
    // S3A's prefetching stream, made for Parquet, logs a stack trace for a file that is replaced
    // while it is read.
    configuration.set("fs.s3a.input.stream.type", "classic");
    for (String name : System.getProperties().stringPropertyNames()) {
      adopt(configuration, name, System.getProperty(name, ""));
    }
    SparkEnv spark = SparkEnv.get();
    if (spark != null) {
      for (Tuple2<String, String> setting : spark.conf().getAll()) {
        adopt(configuration, setting._1(), setting._2());
      }
    }
    configuration.setBoolean("fs.automatic.close", false);
    try {
      return FileSystem.newInstance(uri, configuration);
    } catch (RuntimeException e) { // An unknown host, or a connector that is not on the class path.
      throw new IOException(e.getMessage(), e);
    }
  }

  private static void adopt(Configuration configuration, String name, String value) {
    if (name.startsWith(HADOOP_SETTING)) {
      configuration.set(name.substring(HADOOP_SETTING.length()), value);
    }
  }

  /** The raw local file system syncs, and leaves no {@code .crc} files. */
  private static final class LocalFiles extends RawLocalFileSystem {
    /** The user's umask decides. Hadoop would start a {@code chmod} process for every file. */
    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }
}
