package org.petnn.core.expression.algebra;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Splits a term into parts that are homogeneous in u: u(1 − u²) into u and −u³. */
public final class Grading {
  /** Higher degrees are left whole, with the parts that are no polynomials. */
  public static final int MAX_DEGREE = 20;

  private final Algebra algebra;
  private final Predicate<Term> holdsU;
  private final Map<Term, Map<Integer, Term>> known = new HashMap<>();

  private Grading(Algebra algebra, Predicate<Term> holdsU) {
    this.algebra = algebra;
    this.holdsU = holdsU;
  }

  /** From degree, ascending, to part. An integral of u counts as a number. */
  public static Map<Integer, Term> pointwise(Algebra algebra, Term term) {
    return new Grading(algebra, Term::pointwise).parts(term);
  }

  /** The part of one degree. Integrals of u belong to none. */
  public static Term part(Algebra algebra, Term term, int degree) {
    Map<Integer, Term> parts = new Grading(algebra, part -> part.degree() > 0).parts(term);
    return parts.getOrDefault(degree, algebra.zero());
  }

  private Map<Integer, Term> parts(Term term) {
    if (!holdsU.test(term)) {
      return Map.of(0, term);
    }
    Map<Integer, Term> parts = known.get(term);
    if (parts == null) {
      parts =
          switch (term.kind()) {
            case UNKNOWN -> Map.of(1, term);
            case GROUP -> {
              Map<Integer, Term> inner = new TreeMap<>(parts(term.part(0)));
              inner.replaceAll((degree, part) -> algebra.group(part));
              yield inner;
            }
            case SUM -> ofSum(term);
            case PRODUCT -> ofProduct(term);
            default -> Map.of(Term.NOT_POLYNOMIAL, term);
          };
      known.put(term, parts);
    }
    return parts;
  }

  private Map<Integer, Term> ofSum(Term sum) {
    Map<Integer, List<Term>> lists = new TreeMap<>();
    for (int n = 0; n < sum.size(); n++) {
      for (Map.Entry<Integer, Term> part : parts(sum.part(n)).entrySet()) {
        file(lists, part.getKey(), algebra.scaled(sum.weight(n), part.getValue()));
      }
    }
    return summed(lists);
  }

  private Map<Integer, Term> ofProduct(Term product) {
    List<Term> free = algebra.factors(product).stream().filter(holdsU.negate()).toList();
    Map<Integer, Term> result = Map.of(0, algebra.product(free));
    for (int n = 0; n < product.size(); n++) {
      int power = product.power(n);
      if (holdsU.test(product.part(n))) {
        if (power < 0 || power > MAX_DEGREE) {
          return Map.of(Term.NOT_POLYNOMIAL, product);
        }
        for (int k = 0; k < power; k++) {
          result = times(result, parts(product.part(n)));
        }
      }
    }
    return result;
  }

  private Map<Integer, Term> times(Map<Integer, Term> left, Map<Integer, Term> right) {
    Map<Integer, List<Term>> lists = new TreeMap<>();
    left.forEach(
        (m, a) -> right.forEach((n, b) -> file(lists, (long) m + n, algebra.product(a, b))));
    return summed(lists);
  }

  private static void file(Map<Integer, List<Term>> lists, long degree, Term term) {
    int key = degree > MAX_DEGREE ? Term.NOT_POLYNOMIAL : (int) degree;
    lists.computeIfAbsent(key, absent -> new ArrayList<>()).add(term);
  }

  private Map<Integer, Term> summed(Map<Integer, List<Term>> lists) {
    Map<Integer, Term> parts = new TreeMap<>();
    lists.forEach((degree, terms) -> parts.put(degree, algebra.sum(terms)));
    parts.values().removeIf(Term::isZero);
    return parts;
  }
}
