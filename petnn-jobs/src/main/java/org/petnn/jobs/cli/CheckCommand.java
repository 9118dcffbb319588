package org.petnn.jobs.cli;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.petnn.core.problem.Settings;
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
      addEstimates(plan, rows);
      if (!plan.notes().isEmpty()) {
        rows.put("notes", String.join("\n", plan.notes()));
      }
      Figures.table(command.commandLine().getOut(), rows);
    }
    plan.warnings().forEach(text -> command.commandLine().getErr().println("warning: " + text));
    return Main.DONE;
  }

  private static void addEstimates(Plan plan, Map<String, String> rows) {
    Cost cost = plan.cost();
    Runtime runtime = Runtime.getRuntime();
    int cores = runtime.availableProcessors();
    double stage = cost.secondsOnDriver(cores);
    rows.put(
        "memory",
        "about %s, of the JVM's %s"
            .formatted(
                Memory.describe(cost.memoryBytes()),
                Memory.describe((double) runtime.maxMemory())));
    String perStage =
        "about %s on %d %s"
            .formatted(Figures.duration(stage), cores, cores == 1 ? "core" : "cores");
    rows.put("a stage", perStage + ", at the first size of the network");
    // A comparison method's plan has a step only if it keeps to it.
    Settings.Time time = plan.settings().time();
    Settings.Network network = plan.settings().network();
    boolean counted =
        time.step() != null
            && (time.scheme().fixedStep()
                || (network.format() == Settings.NetworkFormat.AUTO
                    && plan.settings().update().strategy() == null));
    boolean grows =
        network.format() == Settings.NetworkFormat.TRAIN
            || (network.grow() != null && network.grow() != Settings.Grow.NONE);
    rows.put(
        "run time",
        counted && !grows
            ? String.format(
                Locale.ROOT,
                "about %s for %,.0f stages, after the initial fit",
                Figures.duration(stage * cost.stages()),
                cost.stages())
            : "unknown, since the run chooses its steps or its size; it shows an ETA, and execution.time_limit caps it");
    int slots = cost.usefulSlots(cores);
    double onCluster = cost.secondsOnExecutors(slots, cores);
    if (onCluster < stage) {
      rows.put(
          "on a cluster",
          "about %s a stage at best, with %d task slots"
              .formatted(Figures.duration(onCluster), slots));
    }
  }
}
