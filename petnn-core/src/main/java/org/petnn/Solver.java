package org.petnn;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Threads;
import org.petnn.core.problem.Settings;
import org.petnn.core.run.Evolution;
import org.petnn.core.run.Plan;
import org.petnn.core.run.RunFailedException;
import org.petnn.core.run.State;
import org.petnn.core.run.Workers;
import org.petnn.core.sum.PetnnPlan;

/**
 * How to solve: the end time, and whatever should differ from the defaults of a problem file. The
 * setters change this object and return it. It can solve any number of problems.
 */
public final class Solver {
  private static final int HIGHEST_RANK = 200;
  private static final int WIDEST_LAYER = 1000;
  private static final int MOST_THREADS = 4096;

  private final double end;
  private @Nullable Double saveEvery;
  private @Nullable Integer rank;
  private @Nullable List<Integer> hidden;
  private double tolerance = Settings.DEFAULT_TOLERANCE;
  private long seed;
  private int threads = Runtime.getRuntime().availableProcessors();
  private Consumer<Step> stepObserver = step -> {};
  private Consumer<Solution> saveObserver = solution -> {};

  private Solver(double end) {
    this.end = end;
  }

  /** A solver from t = 0 to the given time. */
  public static Solver until(double end) {
    return new Solver(Arguments.positive("The end", end));
  }

  /** The spacing of the times for {@link #onSave}. The default is a tenth of the end. */
  public Solver saveEvery(double interval) {
    saveEvery = Arguments.positive("saveEvery", interval);
    return this;
  }

  /** The number of products. The default follows from the problem. */
  public Solver rank(int products) {
    rank = Arguments.within("rank", products, HIGHEST_RANK);
    return this;
  }

  /** The widths of each sub-network's hidden layers. The default follows from the problem. */
  public Solver hidden(int... widths) {
    hidden =
        Arrays.stream(widths).mapToObj(w -> Arguments.within("A width", w, WIDEST_LAYER)).toList();
    return this;
  }

  /** Of both the initial fit and the time stepping. The default is 1e-6. */
  public Solver tolerance(double relative) {
    tolerance = Arguments.fraction("tolerance", relative);
    return this;
  }

  /** The same seed gives the same result, on any number of threads. The default is 0. */
  public Solver seed(long value) {
    seed = value;
    return this;
  }

  /** The default is one a core. */
  public Solver threads(int count) {
    threads = Arguments.within("threads", count, MOST_THREADS);
    return this;
  }

  /** Adds an observer of every step. An exception that it throws ends {@link #solve}. */
  public Solver onStep(Consumer<? super Step> observer) {
    stepObserver = stepObserver.andThen(observer);
    return this;
  }

  /** Adds an observer of every saved time, t = 0 and the end included. */
  public Solver onSave(Consumer<? super Solution> observer) {
    saveObserver = saveObserver.andThen(observer);
    return this;
  }

  /**
   * Solves a problem, calls the observers on this thread, and returns the solution at the end.
   *
   * @throws IllegalArgumentException before any work, if the problem is not valid
   * @throws SolveFailedException if the solution cannot be followed to the end
   */
  public Solution solve(Problem problem) {
    Plan plan = PetnnPlan.of(problem.definition(), settings());
    try (Threads pool = new Threads(threads);
        Evolution evolution = plan.begin(Workers.on(pool))) {
      State state = evolution.start();
      Solution solution = new Solution(plan, state, evolution.measure(state));
      saveObserver.accept(solution);
      while (state.t() < end) {
        double before = state.t();
        state = evolution.step(state);
        stepObserver.accept(new Step(state.steps(), state.t(), state.t() - before));
        if (state.saved()) {
          solution = solution.next(state, evolution.measure(state));
          saveObserver.accept(solution);
        }
      }
      return solution;
    } catch (RunFailedException e) {
      throw new SolveFailedException(e);
    }
  }

  private Settings settings() {
    Settings defaults = Settings.until(end);
    return new Settings(
        new Settings.Time(end, saveEvery, Settings.Scheme.AUTO, null, tolerance),
        new Settings.Network(rank, hidden, defaults.network().activation()),
        defaults.update(),
        defaults.solver(),
        defaults.quadrature(),
        new Settings.Fit(tolerance, null),
        seed);
  }
}
