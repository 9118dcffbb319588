package org.petnn.spark;

import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A command's connection to Spark.
 *
 * <p>Spark starts when it is first needed, since that takes seconds and a run on the driver's
 * threads may never need it. Settings come from {@code spark.*} system properties, which is also
 * how spark-submit passes them on.
 */
public final class Cluster implements AutoCloseable {
  private static final Logger LOG = LogManager.getLogger(Cluster.class);
  private static final String DEFAULT_MASTER = "local[*]";
  private static final String DEPLOY_MODE = "spark.submit.deployMode";
  private static final int SMALLEST_EXECUTOR_MIB = 512;

  private final String name;
  private final Master master;
  private @Nullable JavaSparkContext context;

  private Cluster(String name, Master master) {
    if (master instanceof Master.Standalone standalone) {
      standalone.requireReachable();
    }
    if (Devices.areRequested()) {
      requireGpus(master);
    }
    this.name = name;
    this.master = master;
  }

  /**
   * Checks the master and starts nothing.
   *
   * @param name the application's name, as the cluster shows it
   * @param master the user's {@code --master}, if any; spark-submit's own master wins over it
   * @throws ClusterException if the master is not one that this process can use
   */
  public static Cluster of(String name, @Nullable String master) {
    String configured = System.getProperty("spark.master", DEFAULT_MASTER);
    if (!isSubmitted()) {
      return new Cluster(name, launchable(master == null ? configured : master));
    }
    SubmittedLogging.quieten();
    if (master != null && !master.equals(configured)) {
      LOG.warn("--master {} is ignored: spark-submit's master is {}", master, configured);
    }
    return new Cluster(name, Master.parse(configured));
  }

  /** Whether spark-submit started this process. */
  public static boolean isSubmitted() {
    return System.getProperty(DEPLOY_MODE) != null;
  }

  /** The master's URL. */
  public String master() {
    return master.url();
  }

  /** Whether tasks are threads of this process, so that they add no cores to the driver's. */
  public boolean isEmbedded() {
    return master instanceof Master.Threads;
  }

  /** How many tasks can run at once, as of now. Starts Spark unless it is embedded. */
  public int slots() {
    int cores =
        master instanceof Master.Threads threads ? threads.count() : context().defaultParallelism();
    return Math.max(1, cores / Integer.getInteger("spark.task.cpus", 1));
  }

  /**
   * The Spark context, started on the first call, which also waits for the executors.
   *
   * @throws ClusterException if Spark cannot start
   */
  public synchronized JavaSparkContext context() {
    if (context == null) {
      Runtime.getRuntime().addShutdownHook(new Thread(Cluster::muteLibraries));
      context = start();
      if (isSubmitted()) {
        SubmittedLogging.quieten(); // Again, because a starting Spark restores its own profile.
      }
      if (!isEmbedded()) {
        ExecutorArrival.await(context, master);
      }
    }
    return context;
  }

  /** Stops Spark, if it was started. */
  @Override
  public synchronized void close() {
    if (context != null) {
      context.close();
    }
  }

  /** How many threads the driver may compute on: {@code local[N]} bounds them too. */
  int driverCores() {
    return master instanceof Master.Threads threads
        ? threads.count()
        : Runtime.getRuntime().availableProcessors();
  }

  boolean sharesDriverCores() {
    return isEmbedded() || master instanceof Master.Processes;
  }

  /** Starts Spark where it must run even if unused: YARN fails a driver that never reports. */
  void register() {
    if ("cluster".equals(System.getProperty(DEPLOY_MODE))) {
      context();
    }
  }

  /** On Ctrl-C, Spark stops amid running tasks and logs stack traces that tell the user nothing. */
  private static void muteLibraries() {
    if (LogManager.getRootLogger().getLevel().equals(Level.ERROR)) {
      Configurator.setRootLevel(Level.OFF);
    }
  }

  private static void requireGpus(Master master) {
    boolean workersHaveNone =
        master instanceof Master.Processes
            && System.getProperty("spark.worker.resource.gpu.amount") == null;
    if (master instanceof Master.Threads || workersHaveNone) {
      throw new ClusterException(
          "The Spark settings ask for a GPU, but "
              + master.url()
              + " has none to give. Use a cluster whose workers offer GPUs (docs/clusters.md),"
              + " or remove the spark.*.resource.gpu settings.");
    }
  }

  private static Master launchable(String url) {
    Master master = Master.parse(url);
    if (master instanceof Master.Managed) {
      throw new ClusterException(
          url.equals("yarn") || url.startsWith("k8s://")
              ? "--master " + url + " needs that cluster's Spark. Use spark-submit with petnn.jar."
              : "'"
                  + url
                  + "' is not a Spark master. Use local[*], local[THREADS],"
                  + " local-cluster[EXECUTORS,CORES,MIB] or spark://HOST:PORT.");
    }
    if (master instanceof Master.Processes processes
        && processes.mebibytes() < SMALLEST_EXECUTOR_MIB) {
      throw new ClusterException(
          url + " gives an executor too little memory. The last number is in MiB: try 2048.");
    }
    return master;
  }

  private JavaSparkContext start() {
    var conf = new SparkConf();
    SparkSettings.addCommon(conf);
    if (!isSubmitted()) {
      SparkSettings.addLauncher(conf, master);
    }
    conf.setIfMissing("spark.app.name", name);
    try {
      return new JavaSparkContext(conf);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new ClusterException("Spark did not start on " + master() + ": " + e.getMessage(), e);
    }
  }
}
