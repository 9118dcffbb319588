package org.petnn.core.expression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.petnn.core.expression.algebra.Algebra;
import org.petnn.core.expression.algebra.AxisSum;
import org.petnn.core.expression.algebra.Calculus;
import org.petnn.core.expression.algebra.Grading;
import org.petnn.core.expression.algebra.Printer;
import org.petnn.core.expression.algebra.Refusal;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.expression.algebra.Term.Kind;
import org.petnn.core.expression.analysis.Doubts;
import org.petnn.core.expression.analysis.LogarithmicNorm;
import org.petnn.core.expression.evaluation.GridEvaluation;
import org.petnn.core.expression.evaluation.PointEvaluation;
import org.petnn.core.expression.evaluation.Program;
import org.petnn.core.expression.syntax.Text;
import org.petnn.core.field.Factors;
import org.petnn.core.field.Field;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Boundary;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/** A term and its separated form. Later symbolic work holds the lock of the term's algebra. */
final class CompiledExpression implements Expression {
  private final Origins origins;
  private final Box box;
  private final Role role;
  private final Algebra algebra;
  private final Term term;
  private final @Nullable String typed;
  private final Map<Term, Program> programs = new HashMap<>();
  private final List<Term> unknowns;
  private volatile @Nullable Term source;
  private volatile @Nullable PointEvaluation points;

  /** The typed text, if there is one for this very term, is shown where the term is too long. */
  CompiledExpression(
      Origins origins, Box box, Role role, Algebra algebra, Term term, @Nullable String typed) {
    this.origins = origins;
    this.box = box;
    this.role = role;
    this.algebra = algebra;
    this.term = term;
    this.typed = typed;
    this.unknowns = term.closure().stream().filter(part -> part.kind() == Kind.UNKNOWN).toList();
  }

  /** Another term of the same text. */
  CompiledExpression of(Term other) {
    return new CompiledExpression(origins, box, Role.FUNCTION, algebra, other, null);
  }

  /** The term that the typed text is equal to. */
  CompiledExpression typedAs(Term other) {
    return new CompiledExpression(origins, box, role, algebra, other, typed);
  }

  /** Separation may fail or take long, so it waits until a sum of products needs it. */
  private Program program(Term part) {
    return withAlgebra(
        a -> programs.computeIfAbsent(part, key -> Program.of(a, key, box.dimension())));
  }

  private Term source() {
    Term known = source;
    if (known == null) {
      known = withAlgebra(a -> Grading.part(a, term, 0));
      source = known;
    }
    return known;
  }

  private static <T> T symbolic(Origins origins, Algebra algebra, Supplier<T> work) {
    synchronized (algebra) {
      algebra.budget().renew();
      return origins.locating(work);
    }
  }

  /** Analyses are extras: where one is too much work, the answer is that nothing is known. */
  private <T> T analysed(Supplier<T> work, T unknown) {
    synchronized (algebra) {
      algebra.budget().renew();
      try {
        return work.get();
      } catch (Refusal refusal) {
        return unknown;
      }
    }
  }

  private static boolean actsByAxis(Algebra algebra, Term term) {
    return !integratesU(term)
        && AxisSum.of(algebra, Grading.part(algebra, term, 1)).coupled().isZero();
  }

  private static boolean integratesU(Term term) {
    return term.closure(part -> part.degree() > 0).stream()
        .anyMatch(part -> part.kind() == Kind.INTEGRAL && part.degree() > 0);
  }

  @Override
  public Term term() {
    return term;
  }

  @Override
  public <T> T withAlgebra(Function<Algebra, T> work) {
    return symbolic(origins, algebra, () -> work.apply(algebra));
  }

  @Override
  public int[] orders() {
    int[] orders = new int[box.dimension()];
    for (Term unknown : unknowns) {
      for (int axis : unknown.axes()) {
        orders[axis] = Math.max(orders[axis], Collections.frequency(unknown.axes(), axis));
      }
    }
    return orders;
  }

  @Override
  public List<int[]> derivativesUsed() {
    return unknowns.stream().map(unknown -> unknown.orders(box.dimension())).toList();
  }

  @Override
  public boolean dependsOnTime() {
    return term.timed();
  }

  @Override
  public int degree() {
    return term.degree();
  }

  @Override
  public boolean axisWise() {
    return term.degree() <= 1 && withAlgebra(a -> actsByAxis(a, term));
  }

  @Override
  public boolean hasSource() {
    return !source().isZero();
  }

  @Override
  public double edges(int rank) {
    return program(term).edges(rank);
  }

  @Override
  public OptionalDouble growth(Grid grid, double end) {
    return term.degree() > 1 || integratesU(term)
        ? OptionalDouble.empty()
        : analysed(() -> LogarithmicNorm.of(algebra, term, box, end), OptionalDouble.empty());
  }

  @Override
  public List<String> doubts() {
    return analysed(() -> Doubts.of(algebra, term, box, orders()), List.of());
  }

  /** The doubts that do not concern the boundary, for a run in the given direction. */
  List<String> doubtsOfSigns(int direction) {
    Box open =
        new Box(
            box.axes().stream()
                .map(axis -> new Axis(axis.lower(), axis.upper(), Boundary.PERIODIC))
                .toList());
    return new CompiledExpression(
            origins, open, role, algebra, withAlgebra(a -> a.scaled(direction, term)), null)
        .doubts();
  }

  @Override
  public Optional<Expression> variation() {
    if (!term.scalar() || unknowns.size() != 1 || unknowns.get(0).span() > 0) {
      return Optional.empty();
    }
    return symbolic(origins, algebra, this::variationTerm)
        .map(field -> new CompiledExpression(origins, box, Role.OBSERVABLE, algebra, field, null));
  }

  private Optional<Term> variationTerm() {
    List<Term> fields = new ArrayList<>();
    for (Term summand : algebra.summands(term)) {
      List<Term> factors = algebra.factors(summand);
      List<Term> varying = factors.stream().filter(factor -> !factor.fixed()).toList();
      if (varying.isEmpty()) {
        continue;
      }
      Term integral = varying.get(0);
      if (varying.size() > 1 || integral.kind() != Kind.INTEGRAL || integratesU(integral.part(0))) {
        return Optional.empty();
      }
      factors.set(factors.indexOf(integral), new Calculus(algebra).byValue(integral.part(0)));
      fields.add(algebra.product(factors));
    }
    return Optional.of(algebra.sum(fields));
  }

  @Override
  public Evaluator on(Grid grid) {
    return evaluator(program(term), grid);
  }

  @Override
  public Evaluator sourceOn(Grid grid) {
    return evaluator(program(source()), grid);
  }

  private Evaluator evaluator(Program part, Grid grid) {
    GridEvaluation evaluation =
        origins.locating(() -> new GridEvaluation(part, grid, role != Role.FIELD));
    return new Evaluator() {
      @Override
      public Field at(double t, @Nullable Factors u) {
        return origins.locating(() -> evaluation.at(t, u));
      }

      @Override
      public Magnitude number(double t, @Nullable Factors u) {
        return origins.locating(() -> evaluation.number(t, u));
      }
    };
  }

  @Override
  public double[] at(
      double t, double[][] coordinates, PointEvaluation.Unknowns values, boolean imaginary) {
    PointEvaluation evaluation = points;
    if (evaluation == null) {
      evaluation =
          withAlgebra(
              a -> new PointEvaluation(term, Program.integrands(a, term, box.dimension()), box));
      points = evaluation;
    }
    PointEvaluation ready = evaluation;
    return origins.locating(() -> ready.at(t, coordinates, values, imaginary));
  }

  @Override
  public String toString() {
    String printed = Printer.print(term, box.dimension());
    boolean whole = printed.length() <= Printer.MAX_LENGTH;
    return Text.shorten(whole || typed == null ? printed : typed, Printer.MAX_LENGTH);
  }
}
