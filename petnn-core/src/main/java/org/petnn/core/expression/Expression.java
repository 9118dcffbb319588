package org.petnn.core.expression;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.petnn.core.expression.algebra.Algebra;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.expression.evaluation.PointEvaluation;
import org.petnn.core.space.Grid;

/**
 * A compiled expression in x, t and the unknown u. Immutable. Its {@code toString} is the
 * expression as understood, and is short in any dimension.
 */
public interface Expression {
  /** The {@link #degree} of an expression that is no polynomial in u. */
  int NOT_POLYNOMIAL = Integer.MAX_VALUE;

  /** The expression as a graph. */
  Term term();

  /**
   * Does symbolic or numerical work on {@link #term}, with its algebra locked and its budget
   * renewed. A refusal becomes an error at its place in the user's text.
   */
  <T> T withAlgebra(Function<Algebra, T> work);

  /** The highest derivative of u on each axis. */
  int[] orders();

  boolean dependsOnTime();

  /** The degree as a polynomial in u and its derivatives: 0 if it is free of u. */
  int degree();

  /** Whether the part in u is a sum of linear operators that each act on one axis. */
  boolean axisWise();

  /** Whether there is a part that is free of u. */
  boolean hasSource();

  /** The part that is free of u. */
  Evaluator sourceOn(Grid grid);

  /**
   * About how many train edges an axis has for a u of the given rank; infinite if the expression
   * needs the full grid. In up to three dimensions an evaluator also turns to the full grid where
   * that is smaller than the trains of the nonlinear terms.
   */
  double edges(int rank);

  /**
   * A constant μ with ⟨v, Lv⟩ ≤ μ‖v‖² for the linear part L, for every v that meets the boundary
   * conditions and every t in [0, end]; empty if the expression is nonlinear or none is known.
   */
  OptionalDouble growth(Grid grid, double end);

  /** Warnings, as full sentences, where the equation u_t = this is evidently ill-posed. */
  List<String> doubts();

  /**
   * For an observable c·integral(f(x, u)) without derivatives of u, the field c·∂f/∂u. For a linear
   * one, integral(w(x)·u), this is w and has degree 0.
   */
  Optional<Expression> variation();

  /**
   * Tabulates whatever depends on neither t nor u. Unless the expression is a {@link Scope#field},
   * a function of x alone that is not finite at a node is refused, here or at the first evaluation.
   */
  Evaluator on(Grid grid);

  /** The mixed derivatives of u that occur, each as its order on every axis. */
  List<int[]> derivativesUsed();

  /**
   * The values at scattered points.
   *
   * @param coordinates [axis][point]
   * @param derivativeOfU from the order on every axis to that derivative of u at the points
   */
  default double[] at(double t, double[][] coordinates, Function<int[], double[]> derivativeOfU) {
    return at(
        t,
        coordinates,
        (leaf, imaginary) -> derivativeOfU.apply(leaf.orders(coordinates.length)),
        false);
  }

  /**
   * The real or the imaginary parts at scattered points, in any unknowns. A formula that is 0/0 at
   * a point has its limit there.
   */
  double[] at(double t, double[][] coordinates, PointEvaluation.Unknowns values, boolean imaginary);
}
