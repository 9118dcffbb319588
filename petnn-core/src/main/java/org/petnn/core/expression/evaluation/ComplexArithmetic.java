package org.petnn.core.expression.evaluation;

import java.util.function.IntFunction;
import org.hipparchus.complex.Complex;
import org.petnn.core.expression.algebra.Elementary;
import org.petnn.core.expression.algebra.Refusal;
import org.petnn.core.expression.algebra.Term;

/** One operation on complex numbers. Roots, powers and logarithms take their principal values. */
final class ComplexArithmetic {
  private ComplexArithmetic() {}

  /** The value of a term, from the values of its parts. */
  static Complex apply(Term term, IntFunction<Complex> part) {
    return switch (term.kind()) {
      case IMAGINARY -> Complex.I;
      case GROUP -> part.apply(0);
      case IF -> part.apply(part.apply(0).getReal() > 0 ? 1 : 2);
      case SUM, PRODUCT -> combined(term, part);
      case POWER ->
          part.apply(0).isZero() && part.apply(1).getReal() > 0
              ? Complex.ZERO
              : part.apply(0).pow(part.apply(1));
      case CALL -> call(term.function(), part.apply(0));
      default ->
          throw new Refusal(
              term,
              "is complex, and cannot be evaluated at single points",
              "Integrate its real and its imaginary part.");
    };
  }

  private static Complex combined(Term term, IntFunction<Complex> part) {
    boolean sum = term.kind() == Term.Kind.SUM;
    Complex result = sum ? Complex.ZERO : Complex.ONE;
    for (int n = 0; n < term.size(); n++) {
      result =
          sum
              ? result.add(part.apply(n).multiply(term.weight(n).toDouble()))
              : result.multiply(power(part.apply(n), term.power(n)));
    }
    return result;
  }

  /** By squaring, which is exact at zero and on the axes. */
  private static Complex power(Complex z, int power) {
    if (power <= 1) {
      return power == 1 ? z : power(z, -power).reciprocal();
    }
    Complex square = power(z, power / 2).square();
    return power % 2 == 0 ? square : square.multiply(z);
  }

  private static Complex call(Elementary function, Complex z) {
    return switch (function) {
      case SIN -> z.sin();
      case COS -> z.cos();
      case TAN -> z.tan();
      case EXP -> z.exp();
      case LOG -> z.log();
      case TANH -> z.tanh();
      case SINH -> z.sinh();
      case COSH -> z.cosh();
      case SECH -> z.cosh().reciprocal();
      case CONJ -> z.conjugate();
      case ABS -> new Complex(z.norm());
      case REAL -> new Complex(z.getReal());
      case IMAG -> new Complex(z.getImaginary());
      case ARG -> new Complex(z.getArgument());
      case JUMP -> Complex.ZERO;
      case SIGN, ERF, ERFC, ATAN, ASIN, ACOS ->
          throw new IllegalStateException(function + " has a complex argument");
    };
  }
}
