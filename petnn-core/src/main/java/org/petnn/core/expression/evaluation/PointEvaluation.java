package org.petnn.core.expression.evaluation;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.expression.algebra.Term.Kind;
import org.petnn.core.space.Box;
import org.petnn.core.space.Magnitude;

/** A program at scattered points, with no separation of variables. Thread-safe. */
public final class PointEvaluation {
  private final Term root;
  private final int dimension;
  private final Integrals integrals;
  private final Set<Term> shared;

  public PointEvaluation(Program program, Box box) {
    this.root = program.term();
    this.dimension = box.dimension();
    this.integrals = new Integrals(program, box, null, false);
    this.shared = Samples.shared(root);
  }

  /** A new array of values. The coordinates are [axis][point]. */
  public double[] at(double t, double[][] coordinates, Function<int[], double[]> derivativeOfU) {
    Map<Term, double[]> derivatives = new HashMap<>();
    Function<Term, double[]> leaves =
        leaf ->
            leaf.kind() == Kind.COORDINATE
                ? coordinates[leaf.firstAxis()]
                : derivatives.computeIfAbsent(leaf, u -> derivativeOfU.apply(u.orders(dimension)));
    Scalars scalars = integrals.scalars(t, null);
    Samples.Leaves given = term -> term.parts().isEmpty() ? leaves.apply(term) : null;
    double[] values =
        new Samples(coordinates[0].length, scalars, given, shared::contains).of(root).clone();
    // Over many axes a partial product can overflow or vanish although the whole does not.
    for (int n = 0; dimension > Box.FULL_GRID_DIMENSION && n < values.length; n++) {
      if (!Double.isFinite(values[n]) || Math.abs(values[n]) < Double.MIN_NORMAL) {
        int point = n;
        Function<Term, Magnitude> atPoint =
            leaf -> leaf.scalar() ? scalars.of(leaf) : Magnitude.of(leaves.apply(leaf)[point]);
        values[n] = new Scalars(t, atPoint).of(root).toDouble();
      }
    }
    return values;
  }
}
