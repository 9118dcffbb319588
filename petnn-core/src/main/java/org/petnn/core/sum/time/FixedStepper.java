package org.petnn.core.sum.time;

import org.jspecify.annotations.Nullable;
import org.petnn.core.problem.Settings;
import org.petnn.core.sum.network.ParameterSubset;

/** Algorithms 1 and 2: a Runge–Kutta scheme with a fixed step, on the chosen weights. */
final class FixedStepper implements Stepper {
  /** A step is strained if its defect is this share of N(u), or has risen by the inverse. */
  private static final double STRAIN = 0.1;

  /** A strained step is tried with so many times the damping, up to the largest cut-off. */
  private static final double MORE_DAMPING = 30;

  private static final double LARGEST_CUTOFF = 1e-2;

  private final Tableau tableau;
  private final Settings settings;
  private final RungeKutta scheme;

  FixedStepper(Settings settings) {
    this.tableau = Tableau.fixed(settings.time().scheme());
    this.settings = settings;
    this.scheme = new RungeKutta(tableau);
  }

  /** The step at one cut-off; it reaches nothing if a stage is not finite. */
  private record Attempt(
      double cutoff, DefectSources sources, WeightPath.@Nullable Arrival arrival) {
    double defect() {
      return arrival == null || Double.isNaN(arrival.defect())
          ? Double.POSITIVE_INFINITY
          : arrival.defect();
    }
  }

  @Override
  public Step advance(DiracFrenkelSystem system, Position from, double limit) {
    double size = from.control().step();
    double end = StepSize.fixedEnd(from.t(), size, limit);
    ParameterSubset subset = from.selection().at(from.index());
    Stage first = scheme.first(system, from, subset);
    Accuracy accuracy = Accuracy.at(system, from, first.state(), first.rate(), settings.time());
    Attempts attempts = new Attempts(system, from, subset, accuracy, end);

    Attempt best = attempts.take(first, chooseDamping(first, from, accuracy));
    if (settings.solver().cutoff() == null && strained(best, from, accuracy)) {
      best = attempts.withMoreDamping(best);
    }

    double change = best.defect() * (end - from.t()) / accuracy.size();
    if (best.arrival == null || !(change <= 1)) {
      throw new StepFailedException(
          "the solution blew up: one step changed it by more than the equation allows.",
          "Use time.scheme: auto, or lower time.step, or raise solver.cutoff.");
    }
    Defect defect = new Defect(best.defect(), best.defect(), best.sources);
    double timeDefect = defect.stepping() / accuracy.size();
    ControllerState control =
        new ControllerState(size, best.cutoff, change, timeDefect, Double.POSITIVE_INFINITY, false);
    return new Step(
        end, best.arrival.network(), control, attempts.count * tableau.stages(), defect);
  }

  @Override
  public void close() {
    scheme.close();
  }

  private static boolean strained(Attempt attempt, Position from, Accuracy accuracy) {
    double before =
        Math.max(attempt.sources.tangent(), from.control().timeDefect() * accuracy.size());
    boolean sudden = from.index() > 0 && STRAIN * attempt.defect() > before;
    return attempt.defect() > accuracy.defect()
        && (sudden || attempt.defect() > STRAIN * accuracy.speed());
  }

  /** A fixed step cannot shrink, so the damping is cautious, and gives way when it strains. */
  private DampingControl.Choice chooseDamping(Stage first, Position from, Accuracy accuracy) {
    Double given = settings.solver().cutoff();
    if (given != null) {
      return DampingControl.Choice.of(first, given);
    }
    double strain = STRAIN * from.control().timeDefect() * accuracy.size();
    double wanted = Math.max(4 * accuracy.defect(), strain);
    return new DampingControl(accuracy.tolerance(), wanted, from.error()).choose(first, from);
  }

  /** One step, taken at one cut-off after another. */
  private final class Attempts {
    private final DiracFrenkelSystem system;
    private final Position from;
    private final ParameterSubset subset;
    private final Accuracy accuracy;
    private final double end;
    private int count;

    Attempts(
        DiracFrenkelSystem system,
        Position from,
        ParameterSubset subset,
        Accuracy accuracy,
        double end) {
      this.system = system;
      this.from = from;
      this.subset = subset;
      this.accuracy = accuracy;
      this.end = end;
    }

    Attempt take(Stage first, DampingControl.Choice start) {
      count++;
      DefectSources sources = first.sources(start.velocity(), accuracy);
      try {
        WeightPath path = scheme.path(system, from, subset, start.velocity(), end);
        return new Attempt(start.cutoff(), sources, path.arrive());
      } catch (ArithmeticException e) {
        return new Attempt(start.cutoff(), sources, null);
      }
    }

    /**
     * A new rank term turns at a rate of one over its size, which the first stage does not show.
     */
    Attempt withMoreDamping(Attempt strained) {
      Attempt best = strained;
      for (double cutoff = MORE_DAMPING * strained.cutoff;
          cutoff <= LARGEST_CUTOFF;
          cutoff *= MORE_DAMPING) {
        Stage first = scheme.first(system, from, subset);
        var start = DampingControl.Choice.of(first, cutoff);
        if (start.defect() > best.defect()) {
          break;
        }
        Attempt next = take(first, start);
        best = next.defect() < best.defect() / 2 ? next : best;
      }
      return best;
    }
  }
}
