package org.petnn.core.expression.evaluation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.expression.algebra.Term.Kind;
import org.petnn.core.space.Box;
import org.petnn.core.space.Magnitude;

/** A term at scattered points, with no separation of variables. Thread-safe. */
public final class PointEvaluation {
  /** The values of the unknowns at the points. */
  public interface Unknowns {
    /** The real or the imaginary part of the derivative that a leaf of the term stands for. */
    double[] of(Term leaf, boolean imaginary);
  }

  private final Term root;
  private final Box box;
  private final Integrals integrals;
  private final Set<Term> shared;
  private final boolean real;

  /** The integrands are those of {@link Program#integrands}. */
  public PointEvaluation(Term root, Map<Term, Program> integrands, Box box) {
    this.root = root;
    this.box = box;
    this.integrals = new Integrals(integrands, box, null, false);
    this.shared = Samples.shared(root);
    this.real = root.closure().stream().noneMatch(Term::complex);
  }

  /** A new array of the real or the imaginary parts. The coordinates are [axis][point]. */
  public double[] at(double t, double[][] coordinates, Unknowns unknowns, boolean imaginary) {
    double[] values = plain(t, coordinates, unknowns, imaginary);
    return root.pointwise()
        ? values
        : Limits.filled(
            values,
            box,
            n -> Arrays.stream(coordinates).mapToDouble(axis -> axis[n]).toArray(),
            near -> plain(t, near, unknowns, imaginary));
  }

  private double[] plain(double t, double[][] coordinates, Unknowns unknowns, boolean imaginary) {
    Map<Term, double[]> derivatives = new HashMap<>();
    Function<Term, double[]> leaves =
        leaf ->
            leaf.kind() == Kind.COORDINATE
                ? coordinates[leaf.firstAxis()]
                : derivatives.computeIfAbsent(leaf, u -> unknowns.of(u, false));
    Scalars scalars = integrals.scalars(t, null);
    Samples.Leaves given =
        new Samples.Leaves() {
          @Override
          public double @Nullable [] of(Term term) {
            return term.parts().isEmpty() ? leaves.apply(term) : null;
          }

          @Override
          public double[] imaginary(Term unknown) {
            return unknowns.of(unknown, true);
          }
        };
    Samples samples = new Samples(coordinates[0].length, scalars, given, shared::contains);
    if (root.complex() || imaginary) {
      return Arrays.stream(samples.complex(root))
          .mapToDouble(z -> imaginary ? z.getImaginary() : z.getReal())
          .toArray();
    }
    double[] values = samples.of(root).clone();
    // Over many axes a partial product can overflow or vanish although the whole does not.
    boolean wide = real && box.dimension() > Box.FULL_GRID_DIMENSION;
    for (int n = 0; wide && n < values.length; n++) {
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
