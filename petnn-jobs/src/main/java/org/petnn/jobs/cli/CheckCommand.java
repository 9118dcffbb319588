package org.petnn.jobs.cli;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.petnn.core.run.Cost;
import org.petnn.core.run.Plan;
import org.petnn.jobs.config.Memory;
import org.petnn.jobs.config.ProblemDocument;
import org.petnn.jobs.config.Specification;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code petnn check}. */
@Command(
    name = "check",
    description = "Validates a problem, and shows how it is understood and what it will cost.",
    footer = {"%nExample:", "  petnn check conf/examples/heat-10d.yaml --set network.rank=20"})
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private ProblemOptions problem;

  @Option(
      names = "--config",
      description = "Prints every setting with its default filled in, as a problem file.")
  private boolean config;

  @Override
  public Integer call() {
    ProblemDocument document = problem.document();
    Specification specification = document.resolve();
    Plan plan = document.plan(specification);
    if (config) {
      command.commandLine().getOut().print(specification.with(plan.settings()).toYaml());
    } else {
      Map<String, String> rows = new LinkedHashMap<>();
      rows.put("name", specification.name());
      rows.putAll(plan.description());
      addEstimates(plan.cost(), rows);
      Figures.table(command.commandLine().getOut(), rows);
    }
    plan.warnings().forEach(text -> command.commandLine().getErr().println("warning: " + text));
    return Main.DONE;
  }

  private static void addEstimates(Cost cost, Map<String, String> rows) {
    Runtime runtime = Runtime.getRuntime();
    int cores = runtime.availableProcessors();
    double stage = cost.secondsOnDriver(cores);
    rows.put(
        "memory",
        "about %s, of the JVM's %s"
            .formatted(
                Memory.describe(cost.memoryBytes()),
                Memory.describe((double) runtime.maxMemory())));
    rows.put(
        "run time",
        String.format(
            Locale.ROOT,
            "about %s on %d %s: some %,.0f stages of %s, after the initial fit",
            Figures.duration(stage * cost.stages()),
            cores,
            cores == 1 ? "core" : "cores",
            cost.stages(),
            Figures.duration(stage)));
    double onCluster = cost.secondsOnExecutors(cost.jobs(), cores);
    if (onCluster < stage) {
      rows.put(
          "on a cluster",
          "about %s at best, with %d task slots"
              .formatted(Figures.duration(onCluster * cost.stages()), cost.jobs()));
    }
  }
}
