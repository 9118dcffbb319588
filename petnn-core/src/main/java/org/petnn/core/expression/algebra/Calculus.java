package org.petnn.core.expression.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Derivatives of terms, along an axis, in time, or with respect to the value of u. */
public final class Calculus {
  /** The highest derivative along one axis. */
  public static final int MAX_ORDER = 4;

  /** Stands for u where a variable is otherwise an axis. */
  private static final int VALUE_OF_U = -1;

  /** Stands for t. */
  private static final int TIME = -2;

  private record Question(Term term, int variable) {}

  private final Algebra algebra;
  private final Map<Question, Term> answers = new HashMap<>();

  public Calculus(Algebra algebra) {
    this.algebra = algebra;
  }

  /** ∂term/∂x_axis, with u a function of x. */
  public Term along(Term term, int axis) {
    return derivative(term, axis);
  }

  /** ∂term/∂u, for a term without derivatives or integrals of u. */
  public Term byValue(Term term) {
    return derivative(term, VALUE_OF_U);
  }

  /** ∂term/∂t, for a term that is free of u. */
  public Term inTime(Term term) {
    return derivative(term, TIME);
  }

  private static boolean varies(Term term, int variable) {
    if (variable == TIME) {
      return term.timed();
    }
    return term.pointwise() || (term.firstAxis() <= variable && variable <= term.lastAxis());
  }

  private Term derivative(Term term, int variable) {
    if (!varies(term, variable)) {
      return algebra.zero();
    }
    Question question = new Question(term, variable);
    Term answer = answers.get(question);
    if (answer == null) {
      algebra.budget().spend(2L + term.size());
      answer =
          switch (term.kind()) {
            case NUMBER, IMAGINARY -> algebra.zero();
            case IF ->
                algebra.conditional(
                    term.part(0),
                    derivative(term.part(1), variable),
                    derivative(term.part(2), variable));
            case INTEGRAL -> algebra.integral(derivative(term.part(0), variable));
            case TIME, COORDINATE -> algebra.one();
            case UNKNOWN -> variable == VALUE_OF_U ? algebra.one() : raised(term, variable);
            case RATE ->
                throw new Refusal(
                    null, "differentiates u_t", "Only equations of the form u_t = ... are solved.");
            case GROUP -> derivative(term.part(0), variable);
            case SUM, PRODUCT, POWER, CALL -> chainRule(term, variable);
          };
      answers.put(question, answer);
    }
    return answer;
  }

  private Term raised(Term unknown, int axis) {
    List<Integer> axes = new ArrayList<>(unknown.axes());
    if (Collections.frequency(axes, axis) == MAX_ORDER) {
      throw new Refusal(
          null,
          "needs a derivative of u of order 5 or more along x[" + (axis + 1) + "]",
          "Derivatives go up to order " + MAX_ORDER + " on each axis.");
    }
    axes.add(axis);
    Collections.sort(axes);
    return algebra.unknown(unknown.unknown(), axes);
  }

  private Term chainRule(Term term, int variable) {
    List<Term> terms = new ArrayList<>();
    for (int n = 0; n < term.size(); n++) {
      if (varies(term.part(n), variable)) {
        Term inner = derivative(term.part(n), variable);
        if (!inner.isZero()) {
          terms.add(algebra.product(byPart(term, n), inner));
        }
      }
    }
    return algebra.sum(terms);
  }

  /** The derivative of a term with respect to its n-th part. */
  private Term byPart(Term term, int n) {
    Term part = term.part(n);
    return switch (term.kind()) {
      case SUM -> algebra.number(term.weight(n));
      case PRODUCT -> algebra.product(algebra.number(term.power(n)), term, algebra.power(part, -1));
      case POWER ->
          n == 0
              ? algebra.product(
                  term.part(1), algebra.power(part, algebra.sum(term.part(1), algebra.number(-1))))
              : algebra.product(term, algebra.call(Elementary.LOG, term.part(0)));
      default -> slope(term.function(), part);
    };
  }

  private Term slope(Elementary function, Term x) {
    return switch (function) {
      case SIN -> algebra.call(Elementary.COS, x);
      case COS -> algebra.scaled(-1, algebra.call(Elementary.SIN, x));
      case TAN -> algebra.power(algebra.call(Elementary.COS, x), -2);
      case EXP -> algebra.call(Elementary.EXP, x);
      case LOG -> algebra.power(x, -1);
      case TANH -> algebra.power(algebra.call(Elementary.SECH, x), 2);
      case SINH -> algebra.call(Elementary.COSH, x);
      case COSH -> algebra.call(Elementary.SINH, x);
      case SECH ->
          algebra.product(
              algebra.number(-1),
              algebra.call(Elementary.SECH, x),
              algebra.call(Elementary.TANH, x));
      case ABS -> algebra.call(Elementary.SIGN, x);
      case SIGN, JUMP -> algebra.zero();
      case ERF, ERFC ->
          algebra.scaled(
              (function == Elementary.ERF ? 2 : -2) / Math.sqrt(Math.PI),
              algebra.call(Elementary.EXP, algebra.scaled(-1, algebra.power(x, 2))));
      case ATAN -> algebra.power(algebra.sum(algebra.one(), algebra.power(x, 2)), -1);
      case ASIN, ACOS ->
          algebra.scaled(
              function == Elementary.ASIN ? 1 : -1,
              algebra.power(
                  algebra.sum(algebra.one(), algebra.scaled(-1, algebra.power(x, 2))),
                  algebra.number(-0.5)));
      case CONJ, REAL, IMAG, ARG ->
          throw new Refusal(x, "has no complex derivative", "Differentiate its parts.");
    };
  }
}
