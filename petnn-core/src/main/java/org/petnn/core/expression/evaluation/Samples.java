package org.petnn.core.expression.evaluation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.petnn.core.expression.algebra.Elementary;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Magnitude;

/**
 * The values of terms at many points and one time, an array at a time. The arrays that it returns
 * are never written to. For one thread.
 */
final class Samples {
  private static final int MAX_REPEATED_PRODUCT = 8;

  /** Supplies the values of coordinates and of u, and of any other term that it knows better. */
  interface Leaves {
    double @Nullable [] of(Term term);

    /** The imaginary part of a complex unknown, whose real part is {@link #of}. */
    default double[] imaginary(Term unknown) {
      throw new IllegalStateException("No values were given for " + unknown.unknown());
    }
  }

  private final int size;
  private final Scalars scalars;
  private final Leaves leaves;
  private final Predicate<Term> worthKeeping;
  private final Map<Term, double[]> known = new HashMap<>();
  private final Map<Term, Complex[]> knownComplex = new HashMap<>();

  Samples(int size, Scalars scalars, Leaves leaves, Predicate<Term> worthKeeping) {
    this.size = size;
    this.scalars = scalars;
    this.leaves = leaves;
    this.worthKeeping = worthKeeping;
  }

  /** The terms below the root that are used more than once. */
  static Set<Term> shared(Term root) {
    Set<Term> seen = new HashSet<>();
    Set<Term> shared = new HashSet<>();
    for (Term term : root.closure()) {
      for (Term part : term.parts()) {
        if (!seen.add(part)) {
          shared.add(part);
        }
      }
    }
    return shared;
  }

  double[] of(Term term) {
    double[] values = known.get(term);
    if (values == null) {
      values = term.scalar() ? Vectors.filled(size, scalars.of(term).toDouble()) : leaves.of(term);
      if (values == null) {
        values = compute(term);
      }
      if (worthKeeping.test(term)) {
        known.put(term, values);
      }
    }
    return values;
  }

  /** The values of a term that may be complex. */
  Complex[] complex(Term term) {
    Complex[] values = knownComplex.get(term);
    if (values == null) {
      if (term.complex() && term.kind() != Term.Kind.UNKNOWN) {
        values = fromParts(term);
      } else {
        double[] real = of(term);
        double[] imaginary = term.complex() ? leaves.imaginary(term) : new double[size];
        values = new Complex[size];
        Arrays.setAll(values, x -> new Complex(real[x], imaginary[x]));
      }
      if (worthKeeping.test(term)) {
        knownComplex.put(term, values);
      }
    }
    return values;
  }

  private Complex[] fromParts(Term term) {
    List<Complex[]> parts =
        term.kind() == Term.Kind.INTEGRAL
            ? List.of()
            : term.parts().stream().map(this::complex).toList();
    Complex[] values = new Complex[size];
    Arrays.setAll(values, x -> ComplexArithmetic.apply(term, n -> parts.get(n)[x]));
    return values;
  }

  private static double[] select(double[] test, double[] positive, double[] otherwise) {
    double[] values = new double[test.length];
    Arrays.setAll(
        values, x -> test[x] > 0 ? positive[x] : test[x] <= 0 ? otherwise[x] : Double.NaN);
    return values;
  }

  private double[] compute(Term term) {
    return switch (term.kind()) {
      case GROUP -> of(term.part(0));
      case SUM -> sum(term);
      case PRODUCT -> product(term);
      case POWER -> power(of(term.part(0)), of(term.part(1)));
      case CALL ->
          term.part(0).complex()
              ? Arrays.stream(fromParts(term)).mapToDouble(Complex::getReal).toArray()
              : call(term.function(), of(term.part(0)));
      case IF -> select(of(term.part(0)), of(term.part(1)), of(term.part(2)));
      default -> throw new IllegalStateException("No values were given for " + term.kind());
    };
  }

  private double[] sum(Term term) {
    Magnitude constant = Magnitude.ZERO;
    for (int n = 0; n < term.size(); n++) {
      if (term.part(n).scalar()) {
        constant = constant.plus(term.weight(n).times(scalars.of(term.part(n))));
      }
    }
    double[] sum = Vectors.filled(size, constant.toDouble());
    for (int n = 0; n < term.size(); n++) {
      if (!term.part(n).scalar()) {
        Vectors.add(term.weight(n).toDouble(), of(term.part(n)), sum);
      }
    }
    return sum;
  }

  private double[] product(Term term) {
    Magnitude constant = Magnitude.ONE;
    for (int n = 0; n < term.size(); n++) {
      if (term.part(n).scalar()) {
        constant = constant.times(Elementary.power(scalars.of(term.part(n)), term.power(n)));
      }
    }
    double[] product = Vectors.filled(size, constant.toDouble());
    for (int n = 0; n < term.size(); n++) {
      if (!term.part(n).scalar()) {
        multiply(product, of(term.part(n)), term.power(n));
      }
    }
    // A conditional that is zero switches the other factors off, even where they are undefined.
    for (int n = 0; term.piecewise() && n < term.size(); n++) {
      if (term.part(n).kind() == Term.Kind.IF && term.power(n) > 0) {
        double[] mask = of(term.part(n));
        Arrays.setAll(product, x -> mask[x] == 0 ? 0 : product[x]);
      }
    }
    return product;
  }

  private static void multiply(double[] target, double[] base, int power) {
    if (Math.abs(power) > MAX_REPEATED_PRODUCT) {
      for (int x = 0; x < target.length; x++) {
        target[x] *= Math.pow(base[x], power);
      }
      return;
    }
    for (int k = 0; k < power; k++) {
      for (int x = 0; x < target.length; x++) {
        target[x] *= base[x];
      }
    }
    for (int k = 0; k > power; k--) {
      for (int x = 0; x < target.length; x++) {
        target[x] /= base[x];
      }
    }
  }

  private static double[] power(double[] base, double[] exponent) {
    double[] values = new double[base.length];
    for (int x = 0; x < values.length; x++) {
      values[x] = exponent[x] == 0.5 ? Math.sqrt(base[x]) : Math.pow(base[x], exponent[x]);
    }
    return values;
  }

  private static double[] call(Elementary function, double[] argument) {
    double[] values = new double[argument.length];
    for (int x = 0; x < values.length; x++) {
      values[x] = function.apply(argument[x]);
    }
    return values;
  }
}
