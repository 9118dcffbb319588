package org.petnn.core.expression;

import java.util.List;
import java.util.Map;
import org.petnn.core.expression.algebra.Algebra;
import org.petnn.core.expression.algebra.Budget;
import org.petnn.core.expression.algebra.Printer;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.expression.algebra.Term.Kind;
import org.petnn.core.expression.syntax.Parser;
import org.petnn.core.expression.syntax.Syntax;
import org.petnn.core.expression.syntax.Text;
import org.petnn.core.problem.Constant;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.space.Box;

/**
 * The names that expressions may use: a box's coordinates and the user's constants. Immutable.
 *
 * <p>Every method takes the key of the problem file that holds the text, and answers bad input with
 * an {@link InvalidProblemException} under that key.
 */
public final class Scope {
  private final Box box;
  private final Names names;

  /** Refuses a constant that would hide a built-in name. */
  public Scope(Box box, Map<String, Constant> constants) {
    this(box, Names.of(box.dimension(), constants, Map.of()));
  }

  private Scope(Box box, Names names) {
    this.box = box;
    this.names = names;
  }

  /** The value of a text such as {@code 2*pi}. */
  public static double number(
      String key, String text, int dimension, Map<String, Constant> constants) {
    Origins origins = new Origins(new Text(key, text), dimension);
    Names names = Names.of(dimension, constants, Map.of());
    Algebra algebra = new Algebra(new Budget(dimension, text.length()));
    Term term =
        new Binder(origins, names, Role.NUMBER, algebra).bind(Parser.expression(origins.text()));
    double value = term.value().toDouble();
    if (Double.isInfinite(value) || (Math.abs(value) < Double.MIN_NORMAL && !term.isZero())) {
      throw new InvalidProblemException(
          key,
          "The value " + Printer.number(term.value()) + " is outside the range of a double.",
          "Keep it between 1e-307 and 1e308, or write it inside the formula that uses it.",
          0);
    }
    return value;
  }

  /**
   * A scope in which each name stands for an expression in the underlying field u. One of the names
   * may be {@code u} itself. They take subscripts as u does: {@code psi_xx}.
   */
  public Scope withAliases(Map<String, String> aliases) {
    return new Scope(box, names.withAliases(aliases));
  }

  /** The right-hand side N of an equation, solved for u_t = N(u). */
  public Expression equation(String key, String text) {
    Origins origins = new Origins(new Text(key, text), box.dimension());
    List<Syntax> sides = Parser.equation(origins.text());
    Algebra algebra = new Algebra(new Budget(box.dimension(), text.length()));
    Binder binder = new Binder(origins, names, Role.EQUATION, algebra);
    Term left = binder.bind(sides.get(0));
    Term right = binder.bind(sides.get(1));
    Term solved = origins.locating(() -> solve(origins.text(), algebra, left, right));
    String typed = left.kind() == Kind.RATE ? text.substring(text.indexOf('=') + 1) : null;
    return new CompiledExpression(origins, box, Role.EQUATION, algebra, solved, typed);
  }

  /** A function of x and t. */
  public Expression function(String key, String text) {
    return compile(key, text, Role.FUNCTION);
  }

  /** A function of x, t and u. */
  public Expression field(String key, String text) {
    return compile(key, text, Role.FIELD);
  }

  /** A number: x and u stand only inside {@code integral}. */
  public Expression observable(String key, String text) {
    return compile(key, text, Role.OBSERVABLE);
  }

  private Expression compile(String key, String text, Role role) {
    Origins origins = new Origins(new Text(key, text), box.dimension());
    Algebra algebra = new Algebra(new Budget(box.dimension(), text.length()));
    Term term = new Binder(origins, names, role, algebra).bind(Parser.expression(origins.text()));
    return new CompiledExpression(origins, box, role, algebra, term, text);
  }

  private static Term solve(Text text, Algebra algebra, Term left, Term right) {
    Term rate = algebra.rate();
    Term residual = algebra.sum(right, algebra.scaled(-1, left));
    int position = residual.kind() == Kind.SUM ? residual.parts().indexOf(rate) : -1;
    Term factor = position < 0 ? algebra.zero() : algebra.number(residual.weight(position));
    if (residual.equals(rate)) {
      factor = algebra.one();
    }
    Term rest = algebra.sum(residual, algebra.product(algebra.number(-1), factor, rate));
    if (rest.closure().contains(rate)) {
      throw text.error(
          Math.max(0, text.content().indexOf("u_t")),
          "u_t must be a term of its own, with at most a number as its factor.",
          "Solve the equation for u_t, and write it as u_t = ...");
    }
    if (factor.isZero()) {
      throw text.error(
          0,
          "The equation has no u_t, or its u_t cancels.",
          "Write an evolution equation, such as u_t = laplacian(u).");
    }
    return algebra.product(algebra.number(-1), algebra.power(factor, -1), rest);
  }
}
