package org.petnn.jobs.bench;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.NativeMemory;
import org.petnn.core.linalg.Threads;
import org.petnn.core.run.Cost;
import org.petnn.core.run.PhaseClock;
import org.petnn.core.run.Workers;
import org.petnn.core.sum.StageBenchmark;
import org.petnn.spark.Placement;
import org.petnn.spark.Usage;

/**
 * Warms a stage up, times it, and sets the result beside the machine's rate for matrix products.
 */
public final class StageTimer {
  private static final int LEAST_STAGES = 3;

  /** The JIT compiler competes for the cores for about ten seconds. */
  private static final double WARM_UP = 3;

  private static final int PRODUCT_SIZE = 1000;

  private StageTimer() {}

  /**
   * Prints figures as "name value", and last as JSON the median time and the mean traffic and CPU
   * time.
   */
  public static void report(
      StageBenchmark benchmark, Placement placement, double seconds, PrintWriter out) {
    Workers workers = placement.workers();
    repeat(() -> benchmark.run(workers, new PhaseClock()), WARM_UP * seconds, 2);
    PhaseClock clock = new PhaseClock();
    Usage before = placement.usage();
    double[] times = repeat(() -> benchmark.run(workers, clock), seconds, LEAST_STAGES);
    Usage used = placement.usage().since(before);
    int stages = times.length;
    double median = times[stages / 2];
    Cost cost = benchmark.cost();
    int threads = workers.threads().count();
    clock.seconds().forEach((phase, total) -> print(out, phase + "_seconds", total / stages));
    print(out, "model_seconds_on_driver", cost.secondsOnDriver(threads));
    print(
        out,
        "model_seconds_on_executors",
        cost.secondsOn(new Cost.Executors(workers.slots(), placement.usesGpus(), threads)));
    if (cost.chain() != null) {
      out.printf(Locale.ROOT, "%-28s %d%n", "segments", workers.segments());
    }
    print(out, "spark_jobs", (double) used.sparkJobs() / stages);
    print(out, "shipped_megabytes", cost.bytesMoved(workers.segments()) / 1e6);
    print(out, "native_megabytes", NativeMemory.idleBytes() / 1e6);
    print(out, "algorithm_gflops", benchmark.flops() / median / 1e9);
    print(out, "dgemm_gflops", productRate(workers.threads()) / 1e9);
    out.printf(
        Locale.ROOT,
        "{\"seconds_per_stage\": %s, \"bytes_per_stage\": %d, \"driver_cpu_seconds\": %s, \"executor_cpu_seconds\": %s}%n",
        plain(median),
        used.bytes() / stages,
        plain(used.driverCpuSeconds() / stages),
        plain(used.executorCpuSeconds() / stages));
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(5)).toPlainString();
  }

  /** The seconds of each repetition, sorted. */
  private static double[] repeat(Runnable work, double seconds, int atLeast) {
    List<Double> times = new ArrayList<>();
    for (double spent = 0;
        spent < seconds || times.size() < atLeast;
        spent += times.get(times.size() - 1)) {
      long start = System.nanoTime();
      work.run();
      times.add((System.nanoTime() - start) * 1e-9);
    }
    return times.stream().mapToDouble(Double::doubleValue).sorted().toArray();
  }

  /** The best rate of large products, one on each thread. */
  private static double productRate(Threads threads) {
    int n = PRODUCT_SIZE;
    try (Matrix a = Matrix.of(n, n, new Random(0).doubles((long) n * n).toArray());
        Matrix results = Matrix.zeros(n, n * threads.count())) {
      Runnable products =
          () ->
              threads.forEach(
                  threads.count(), k -> Blas.multiply(a, a, results.columnRange(k * n, n)));
      return 2.0 * n * n * n * threads.count() / repeat(products, 0, 5)[0];
    }
  }

  private static void print(PrintWriter out, String name, double value) {
    out.printf(Locale.ROOT, "%-28s %.4g%n", name, value);
  }
}
