package org.petnn.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.run.Plan;
import org.petnn.jobs.config.ProblemDocument;
import org.petnn.jobs.config.Specification;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.Summary;
import org.petnn.jobs.run.Endings;
import org.petnn.jobs.run.Run;
import org.petnn.jobs.run.RunProgress;
import org.petnn.jobs.run.Start;
import org.petnn.spark.Cluster;
import org.petnn.spark.Placement;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code petnn run}. */
@Command(
    name = "run",
    description = "Solves one problem, and writes its states, metrics and report to a folder.",
    footer = {
      "%nExamples:",
      "  petnn run conf/examples/transport-3d.yaml",
      "  petnn run heat.yaml --set network.rank=20 --out runs/heat-20",
      "  petnn run heat.yaml --set time.end=10 --resume"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private ProblemOptions problem;
  @Mixin private OutputOptions output;

  @Option(names = "--strict", description = "Exits with 1 if the result carries a warning.")
  private boolean strict;

  @Override
  public Integer call() throws IOException {
    Preloading preloading = new Preloading();
    Start start = output.start();
    ProblemDocument document = problem.document();
    Specification specification = document.resolve();
    Plan plan = document.plan(specification);
    preloading.await();
    try (Cluster cluster = Cluster.of("petnn " + specification.name(), output.master())) {
      PrintWriter err = command.commandLine().getErr();
      if (document.sweep().isPresent()) {
        err.println("This is one run, which leaves 'sweep' aside. 'petnn sweep' runs them all.");
      }
      RunProgress progress =
          new ProgressDisplay(err, Terminal.isOnStderr(), plan.settings().time(), System::nanoTime);
      RunFolder folder = new RunFolder(output.folder(specification.name()));
      Summary summary;
      try (Run run = Run.open(specification, plan, folder, start)) {
        if (run.finished().isPresent()) {
          err.println("The run has reached its end already.");
        }
        summary = execute(run, specification, cluster, progress);
      } catch (InvalidProblemException e) {
        throw document.locate(e);
      } finally {
        if (output.isDefault()) {
          folder.folder().deleteIfEmpty();
        }
      }
      Figures.table(command.commandLine().getOut(), result(summary, folder));
      boolean refused =
          strict && summary.status() == Status.COMPLETED && !summary.warnings().isEmpty();
      if (refused) {
        err.println("error: The result carries a warning, which --strict does not accept.");
      }
      return summary.status() == Status.COMPLETED && !refused ? Main.DONE : Main.FAILED;
    }
  }

  private static Summary execute(
      Run run, Specification specification, Cluster cluster, RunProgress progress) {
    try (Placement placement =
        Placement.choose(specification.placement(), run.plan().cost(), cluster)) {
      return run.execute(placement, progress);
    }
  }

  private static Map<String, String> result(Summary summary, RunFolder folder) {
    Map<String, String> rows = new LinkedHashMap<>();
    int warnings = summary.warnings().size();
    rows.put(
        "status",
        summary.status().word()
            + (warnings == 0 ? "" : warnings == 1 ? ", with a warning" : ", with warnings"));
    rows.put("t", Endings.time(summary.t()));
    if (summary.relError() != null) {
      rows.put("rel_error", Figures.of(summary.relError()));
    }
    if (summary.absError() != null) {
      rows.put("abs_error", Figures.of(summary.absError()));
    }
    if (summary.errorBound() != null) {
      rows.put("error_bound", Figures.of(summary.errorBound()) + " (absolute)");
    }
    if (summary.errorEstimate() != null && summary.relError() == null) {
      rows.put("error_estimate", Figures.of(summary.errorEstimate()) + " (relative; not a bound)");
    }
    if (warnings > 0) {
      rows.put("warnings", String.join("\n", summary.warnings()));
    }
    if (!summary.notes().isEmpty()) {
      rows.put("notes", String.join("\n", summary.notes()));
    }
    rows.put(
        "steps",
        String.format(
            Locale.ROOT, "%,d in %s", summary.steps(), Figures.duration(summary.wallSeconds())));
    rows.put("folder", folder.toString());
    return rows;
  }
}
