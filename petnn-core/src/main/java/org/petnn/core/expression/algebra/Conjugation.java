package org.petnn.core.expression.algebra;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Complex conjugates, with the conjugation moved inwards as far as it goes. */
public final class Conjugation {
  private final Algebra algebra;
  private final Map<Term, Term> known = new HashMap<>();

  public Conjugation(Algebra algebra) {
    this.algebra = algebra;
  }

  /** conj f(z) = f(conj z), except for unknowns and for functions with a branch cut. */
  public Term of(Term term) {
    Term result = term.complex() ? known.get(term) : term;
    if (result == null) {
      if (term.kind() == Term.Kind.IMAGINARY) {
        result = algebra.scaled(-1, term);
      } else if (term.isCall(Elementary.CONJ)) {
        result = term.part(0);
      } else if (term.parts().isEmpty()
          || term.kind() == Term.Kind.POWER
          || term.isCall(Elementary.LOG)) {
        result = algebra.call(Elementary.CONJ, term);
      } else {
        result = algebra.rebuild(term, term.parts().stream().map(this::of).toList());
      }
      known.put(term, result);
    }
    return result;
  }

  /** The same value, with abs(z)², real(z) and imag(z) written as polynomials in z and conj(z). */
  public Term expanded(Term term) {
    return algebra.substituted(term, any -> true, this::polynomial);
  }

  private @Nullable Term polynomial(Term term) {
    if (term.isCall(Elementary.REAL) || term.isCall(Elementary.IMAG)) {
      Term z = expanded(term.part(0));
      Term turned =
          term.isCall(Elementary.REAL)
              ? z
              : algebra.product(algebra.scaled(-1, algebra.imaginary()), z);
      return algebra.scaled(0.5, algebra.sum(turned, of(turned)));
    }
    for (int n = 0; term.kind() == Term.Kind.PRODUCT && n < term.size(); n++) {
      Term base = term.part(n);
      if (base.isCall(Elementary.ABS) && term.power(n) % 2 == 0) {
        Term z = expanded(base.part(0));
        Term rest = algebra.product(term, algebra.power(base, -term.power(n)));
        return algebra.product(
            algebra.power(algebra.product(z, of(z)), term.power(n) / 2), expanded(rest));
      }
    }
    return null;
  }
}
