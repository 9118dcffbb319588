package org.petnn.jobs.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Threads;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.run.Plan;
import org.petnn.jobs.config.BadInputException;
import org.petnn.jobs.config.ProblemDocument;
import org.petnn.jobs.config.Specification;
import org.petnn.jobs.folder.RunFolder;
import org.petnn.jobs.folder.Status;
import org.petnn.jobs.folder.Summary;
import org.petnn.jobs.folder.SweepFolder;
import org.petnn.jobs.run.Endings;

/** Makes, for all members, the refusals that each would make on its own. Only reads. */
final class Validation {
  /** Planning is not repeated for so few members. More plans than this could fill the memory. */
  private static final int PLANS_KEPT = 64;

  /**
   * What was found out about a member.
   *
   * @param earlier what its folder says, if it is resumed
   * @param work null if it has finished
   */
  record Finding(
      Member member, @Nullable Summary earlier, @Nullable Work work, List<String> warnings) {}

  private record Outcome(@Nullable Finding finding, @Nullable BadInputException refusal) {}

  private final @Nullable SweepFolder resumed;
  private final Set<String> present;
  private final boolean keepPlans;

  private Validation(@Nullable SweepFolder resumed, boolean keepPlans) throws IOException {
    this.resumed = resumed;
    this.present = resumed == null ? Set.of() : Set.copyOf(resumed.folder().list());
    this.keepPlans = keepPlans;
  }

  /**
   * A finding for each member, or the refusal of the first that is wrong.
   *
   * @param resumed the folder whose members go on, if any
   */
  static List<Finding> of(List<Member> members, @Nullable SweepFolder resumed, Threads threads)
      throws IOException {
    Validation validation = new Validation(resumed, members.size() <= PLANS_KEPT);
    AtomicInteger firstWrong = new AtomicInteger(members.size());
    List<Outcome> outcomes =
        threads.map(
            members.size(),
            index -> {
              try {
                boolean needed = index < firstWrong.get();
                return new Outcome(needed ? validation.check(members.get(index)) : null, null);
              } catch (BadInputException e) {
                firstWrong.accumulateAndGet(index, Math::min);
                return new Outcome(null, e);
              }
            });
    if (firstWrong.get() < members.size()) {
      throw new BadInputException(
          String.valueOf(
              Objects.requireNonNull(outcomes.get(firstWrong.get()).refusal()).getMessage()),
          "This is in the member " + members.get(firstWrong.get()).name() + ". None has started.");
    }
    return outcomes.stream().map(o -> Objects.requireNonNull(o.finding())).toList();
  }

  private Finding check(Member member) {
    ProblemDocument document = member.document();
    Specification specification = document.resolve();
    double end = specification.settings().time().end();
    Summary earlier;
    try {
      earlier = earlier(member, specification);
    } catch (InvalidProblemException e) {
      throw new BadInputException(
          String.valueOf(document.locate(e).getMessage()),
          "To start only this member anew, remove its folder.");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (earlier != null && earlier.status() == Status.COMPLETED && earlier.t() == end) {
      return new Finding(member, earlier, null, List.of());
    }
    Plan plan = document.plan(specification);
    double share = earlier == null ? 1 : 1 - earlier.t() / end;
    Work work =
        new Work(member, specification.placement(), plan.cost(), share, keepPlans ? plan : null);
    return new Finding(member, earlier, work, plan.warnings());
  }

  private @Nullable Summary earlier(Member member, Specification specification) throws IOException {
    if (resumed == null || !present.contains(member.name())) {
      return null;
    }
    RunFolder folder = resumed.member(member.name());
    if (!folder.holdsRun()) {
      return null;
    }
    specification.continuing(folder.config().resolveWithoutData());
    Summary summary = folder.folder().exists(RunFolder.SUMMARY) ? folder.summary() : null;
    if (summary != null && summary.t() > specification.settings().time().end()) {
      throw new InvalidProblemException(
          "time.end",
          "The run cannot be resumed, because it is at t = %s already."
              .formatted(Endings.time(summary.t())),
          "Give a later end, or start anew with --force or another --out.");
    }
    return summary;
  }
}
