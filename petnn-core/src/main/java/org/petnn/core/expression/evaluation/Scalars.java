package org.petnn.core.expression.evaluation;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.hipparchus.complex.Complex;
import org.petnn.core.expression.algebra.Elementary;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.space.Magnitude;

/** The values of terms at one time and place, with no limit on their range. For one thread. */
final class Scalars {
  private final double time;
  private final Function<Term, Magnitude> leaves;
  private final Map<Term, Magnitude> known = new HashMap<>();

  /** The leaves are the integrals and, at a point, the coordinates and the derivatives of u. */
  Scalars(double time, Function<Term, Magnitude> leaves) {
    this.time = time;
    this.leaves = leaves;
  }

  Magnitude of(Term term) {
    Magnitude value = term.kind() == Term.Kind.NUMBER ? term.value() : known.get(term);
    if (value == null) {
      value =
          switch (term.kind()) {
            case TIME -> Magnitude.of(time);
            case GROUP -> of(term.part(0));
            case SUM -> sum(term);
            case PRODUCT -> product(term);
            case POWER -> Elementary.power(of(term.part(0)), of(term.part(1)).toDouble());
            case CALL ->
                term.part(0).complex()
                    ? Magnitude.of(fromParts(term).getReal())
                    : term.function().apply(of(term.part(0)));
            case IF ->
                Double.isNaN(of(term.part(0)).mantissa())
                    ? of(term.part(0))
                    : of(term.part(of(term.part(0)).mantissa() > 0 ? 1 : 2));
            default -> leaves.apply(term);
          };
      known.put(term, value);
    }
    return value;
  }

  private Complex fromParts(Term term) {
    return ComplexArithmetic.apply(
        term,
        n ->
            term.part(n).complex()
                ? fromParts(term.part(n))
                : new Complex(of(term.part(n)).toDouble()));
  }

  private Magnitude sum(Term term) {
    Magnitude sum = Magnitude.ZERO;
    for (int n = 0; n < term.size(); n++) {
      sum = sum.plus(term.weight(n).times(of(term.part(n))));
    }
    return sum;
  }

  private Magnitude product(Term term) {
    Magnitude product = Magnitude.ONE;
    for (int n = 0; n < term.size(); n++) {
      Magnitude factor = Elementary.power(of(term.part(n)), Math.abs(term.power(n)));
      if (factor.isZero() && term.part(n).kind() == Term.Kind.IF && term.power(n) > 0) {
        return factor;
      }
      product = term.power(n) > 0 ? product.times(factor) : product.over(factor);
    }
    return product;
  }
}
