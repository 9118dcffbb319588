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

/**
 * Warms a stage up, times it, and sets the result beside the machine's rate for matrix products.
 */
public final class StageTimer {
  private static final int LEAST_STAGES = 3;

  /** The JIT compiler competes for the cores for about ten seconds. */
  private static final double WARM_UP = 3;

  private static final int PRODUCT_SIZE = 1000;

  private StageTimer() {}

  /** Prints figures as "name value", and last the median as JSON. */
  public static void report(
      StageBenchmark benchmark, Workers workers, double seconds, PrintWriter out) {
    repeat(() -> benchmark.run(workers, new PhaseClock()), WARM_UP * seconds, 2);
    PhaseClock clock = new PhaseClock();
    double[] times = repeat(() -> benchmark.run(workers, clock), seconds, LEAST_STAGES);
    double median = times[times.length / 2];
    Cost cost = benchmark.cost();
    clock.seconds().forEach((phase, total) -> print(out, phase + "_seconds", total / times.length));
    print(out, "model_seconds_on_driver", cost.secondsOnDriver(workers.threads().count()));
    print(
        out,
        "model_seconds_on_executors",
        cost.secondsOnExecutors(workers.slots(), workers.threads().count()));
    print(out, "shipped_megabytes", cost.shippedBytes() / 1e6);
    print(out, "native_megabytes", NativeMemory.idleBytes() / 1e6);
    print(out, "algorithm_gflops", benchmark.flops() / median / 1e9);
    print(out, "dgemm_gflops", productRate(workers.threads()) / 1e9);
    out.println(
        "{\"seconds_per_stage\": "
            + BigDecimal.valueOf(median).round(new MathContext(5)).toPlainString()
            + "}");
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
