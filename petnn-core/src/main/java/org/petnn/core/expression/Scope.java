package org.petnn.core.expression;

import java.util.Map;
import org.petnn.core.problem.Constant;
import org.petnn.core.space.Box;

/** The names that expressions may use: a box's coordinates and the user's constants. */
public final class Scope {
  public Scope(Box box, Map<String, Constant> constants) {}

  /** The value of a text such as {@code 2*pi}. */
  public static double number(
      String key, String text, int dimension, Map<String, Constant> constants) {
    return Double.parseDouble(text);
  }

  /** A scope in which each name stands for an expression in the underlying field u. */
  public Scope withAliases(Map<String, String> aliases) {
    throw new UnsupportedOperationException();
  }

  /** The right-hand side N of an equation, solved for u_t = N(u). */
  public Expression equation(String key, String text) {
    throw new UnsupportedOperationException();
  }

  /** A function of x and t. */
  public Expression function(String key, String text) {
    throw new UnsupportedOperationException();
  }

  /** A function of x, t and u. */
  public Expression field(String key, String text) {
    throw new UnsupportedOperationException();
  }

  /** A number: x and u stand only inside {@code integral}. */
  public Expression observable(String key, String text) {
    throw new UnsupportedOperationException();
  }
}
