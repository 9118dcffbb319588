package org.petnn.core.expression.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.petnn.core.expression.algebra.Algebra;
import org.petnn.core.expression.algebra.Grading;
import org.petnn.core.expression.algebra.Term;

/** The part of a term that is linear in u, as Σ coefficient · derivative of u. */
final class LinearOperator {
  private final Algebra algebra;
  private final Map<List<Integer>, List<Term>> coefficients = new LinkedHashMap<>();

  LinearOperator(Algebra algebra, Term term) {
    this.algebra = algebra;
    Term linear = Grading.part(algebra, term, 1);
    if (!linear.isZero()) {
      collect(algebra.one(), linear);
    }
  }

  private void collect(Term factor, Term term) {
    switch (term.kind()) {
      case UNKNOWN -> coefficients.computeIfAbsent(term.axes(), k -> new ArrayList<>()).add(factor);
      case GROUP -> collect(factor, term.part(0));
      case SUM -> {
        for (int n = 0; n < term.size(); n++) {
          collect(algebra.scaled(term.weight(n), factor), term.part(n));
        }
      }
      default -> {
        List<Term> factors = algebra.factors(term);
        Term linear = factors.stream().filter(Term::pointwise).findFirst().orElseThrow();
        factors.set(factors.indexOf(linear), factor);
        collect(algebra.product(factors), linear);
      }
    }
  }

  /** The coefficient of the derivative along the axes, which ascend and may repeat. */
  Term coefficient(List<Integer> axes) {
    return algebra.sum(coefficients.getOrDefault(axes, List.of()));
  }

  Term coefficient(int axis, int order) {
    return coefficient(Collections.nCopies(order, axis));
  }

  /** The derivatives that involve more than one axis. */
  List<List<Integer>> mixed() {
    return coefficients.keySet().stream()
        .filter(axes -> axes.stream().distinct().count() > 1)
        .toList();
  }
}
