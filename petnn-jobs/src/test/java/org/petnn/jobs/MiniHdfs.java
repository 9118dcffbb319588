package org.petnn.jobs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** A real HDFS on loopback. It takes seconds to start, so the tests of a JVM share one. */
public final class MiniHdfs {
  private static final String CLOSING = "spark.hadoop.dfs.client.block.write.locateFollowingBlock.";
  private static final MiniDFSCluster CLUSTER = start();
  private static final AtomicInteger FOLDERS = new AtomicInteger();

  private MiniHdfs() {}

  /** The URI of a folder that no other test uses. It does not exist yet. */
  public static String newFolder() {
    return "hdfs://127.0.0.1:" + CLUSTER.getNameNodePort() + "/test-" + FOLDERS.incrementAndGet();
  }

  private static MiniDFSCluster start() {
    try {
      Path data = Files.createTempDirectory("petnn-hdfs");
      System.setProperty("spark.hadoop.dfs.replication", "1");
      // A client that closes a file before the name node has heard of it would sleep for 400 ms.
      System.setProperty(CLOSING + "initial.delay.ms", "5");
      System.setProperty(CLOSING + "retries", "14");
      MiniDFSCluster cluster =
          new MiniDFSCluster.Builder(new Configuration(), data.toFile()).numDataNodes(1).build();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> FileUtil.fullyDelete(data.toFile())));
      return cluster;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
