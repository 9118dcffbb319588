package org.petnn.core.expression.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.petnn.core.expression.algebra.Elementary;

/**
 * A real formula as a list of instructions, each of which reads earlier ones. Formulas of the same
 * form have equal tapes, whichever axes they name. Values saturate at ±{@link #HUGE}, so that
 * 1/cosh(x/w) has a finite enclosure everywhere.
 *
 * @param outputs the instructions that are the result: its real and imaginary parts, if it has both
 */
record Tape(List<Instruction> code, List<Integer> outputs) {

  static final double HUGE = 1e150;
  private static final double LOG_HUGE = 345;

  /** What an instruction computes from its operands a, b, c and its number. */
  enum Operation {
    NUMBER,
    VARIABLE,
    ADD,
    MULTIPLY,
    WHOLE_POWER,
    POWER,
    CALL,
    IF
  }

  /** An operand that is not used is −1. The number of a variable is its index. */
  record Instruction(
      Operation operation, int a, int b, int c, double number, @Nullable Elementary function) {

    boolean switches() {
      return operation == Operation.IF || function == Elementary.ABS || function == Elementary.SIGN;
    }

    /** Whether it can turn a smooth operand into a narrow feature. */
    boolean sharpens() {
      return operation == Operation.POWER
          || (operation == Operation.CALL && !switches())
          || (operation == Operation.WHOLE_POWER && (number < 0 || number > 4));
    }

    double apply(double x, double y, double z) {
      return saturated(
          switch (operation) {
            case NUMBER, VARIABLE -> number;
            case ADD -> x + y;
            case MULTIPLY -> x * y;
            case WHOLE_POWER -> Math.pow(x, number);
            case POWER -> Math.pow(x, y);
            case CALL -> Objects.requireNonNull(function).apply(limited(x));
            case IF -> x > 0 ? y : z;
          });
    }

    private double limited(double x) {
      return function == Elementary.EXP
          ? Math.min(x, LOG_HUGE)
          : function == Elementary.COSH || function == Elementary.SINH
              ? Math.max(-LOG_HUGE, Math.min(x, LOG_HUGE))
              : x;
    }

    Interval enclose(Interval x, Interval y, Interval z) {
      if (operation == Operation.IF) {
        return x.low() > 0 ? y : x.high() <= 0 ? z : y.hull(z);
      }
      if (!x.bounded()) {
        return x;
      }
      return switch (operation) {
        case ADD -> x.plus(y);
        case MULTIPLY -> x.times(y);
        case CALL ->
            new Interval(limited(x.low()), limited(x.high()))
                .apply(Objects.requireNonNull(function));
        case WHOLE_POWER -> {
          Interval ends = Interval.between(apply(x.low(), 0, 0), apply(x.high(), 0, 0));
          yield !x.holds(0) ? ends : number < 0 ? Interval.ALL : ends.hull(Interval.of(0));
        }
        default -> x.low() > 0 ? x.power(y) : Interval.ALL;
      };
    }
  }

  private static double saturated(double value) {
    return Math.max(-HUGE, Math.min(value, HUGE));
  }

  int size() {
    return code.size();
  }

  /** The value of every instruction. */
  double[] at(double... variables) {
    double[] values = new double[size()];
    for (int n = 0; n < values.length; n++) {
      Instruction step = code.get(n);
      values[n] =
          step.operation == Operation.VARIABLE
              ? variables[(int) step.number]
              : step.apply(
                  step.a < 0 ? 0 : values[step.a],
                  step.b < 0 ? 0 : values[step.b],
                  step.c < 0 ? 0 : values[step.c]);
    }
    return values;
  }

  /**
   * Encloses every instruction of a tape of one variable, with its rounding. The enclosure is
   * unbounded where there may be a pole or a branch point.
   *
   * @param branches values whose signs decide every switch, or null if both sides count
   */
  Interval[] over(double lower, double upper, double @Nullable [] branches) {
    Interval[] ranges = new Interval[size()];
    for (int n = 0; n < ranges.length; n++) {
      Instruction step = code.get(n);
      if (step.a < 0) {
        ranges[n] =
            step.operation == Operation.NUMBER
                ? Interval.of(step.number)
                : new Interval(lower, upper);
        continue;
      }
      boolean decided = branches != null && step.switches() && step.function != Elementary.ABS;
      Interval first = decided && branches != null ? Interval.of(branches[step.a]) : ranges[step.a];
      Interval range =
          step.enclose(
              first, step.b < 0 ? first : ranges[step.b], step.c < 0 ? first : ranges[step.c]);
      ranges[n] =
          !range.bounded() || step.switches()
              ? range
              : new Interval(
                  saturated(range.low() - 0x1p-52 * Math.abs(range.low())),
                  saturated(range.high() + 0x1p-52 * Math.abs(range.high())));
    }
    return ranges;
  }

  /** The instructions that the outputs read; with values, only through the branches they take. */
  boolean[] live(double @Nullable [] values) {
    boolean[] live = new boolean[size()];
    outputs.forEach(n -> live[n] = true);
    for (int n = size() - 1; n >= 0; n--) {
      Instruction step = code.get(n);
      if (live[n] && step.operation == Operation.IF && values != null) {
        live[values[step.a] > 0 ? step.b : step.c] = true;
      } else if (live[n]) {
        for (int operand : new int[] {step.a, step.b, step.c}) {
          live[operand < 0 ? n : operand] = true;
        }
      }
    }
    return live;
  }

  /** The tape of one variable that is left when the others keep the values of {@link #at}. */
  Tape slice(int variable, double[] values, List<Integer> results) {
    Builder builder = new Builder();
    int[] moved = new int[size()];
    IntUnaryOperator operand =
        n -> n < 0 ? -1 : moved[n] >= 0 ? moved[n] : builder.number(values[n]);
    for (int n = 0; n < moved.length; n++) {
      Instruction step = code.get(n);
      if (step.a < 0) {
        moved[n] =
            step.operation == Operation.VARIABLE && step.number == variable
                ? builder.variable(0)
                : -1;
      } else if (moved[step.a] >= 0
          || (step.b >= 0 && moved[step.b] >= 0)
          || (step.c >= 0 && moved[step.c] >= 0)) {
        moved[n] = builder.add(step, operand);
      } else {
        moved[n] = -1;
      }
    }
    return builder.build(results.stream().map(operand::applyAsInt).toList());
  }

  /** This tape of one variable x, times (x − root)^power. */
  Tape timesPower(double root, int power) {
    Builder builder = new Builder();
    code.forEach(builder::put);
    int factor =
        builder.wholePower(builder.plus(builder.variable(0), builder.number(-root)), power);
    return builder.build(outputs.stream().map(n -> builder.times(n, factor)).toList());
  }

  /** Writes each distinct instruction once, and folds numbers. Methods return its position. */
  static final class Builder {
    private final List<Instruction> code = new ArrayList<>();
    private final Map<Instruction, Integer> positions = new HashMap<>();

    int number(double value) {
      return put(new Instruction(Operation.NUMBER, -1, -1, -1, saturated(value) + 0.0, null));
    }

    int variable(int index) {
      return put(new Instruction(Operation.VARIABLE, -1, -1, -1, index, null));
    }

    boolean is(int n, double value) {
      return constant(n) && code.get(n).number == value;
    }

    private boolean constant(int n) {
      return n < 0 || code.get(n).operation == Operation.NUMBER;
    }

    int plus(int a, int b) {
      if (constant(a) && !constant(b)) {
        return plus(b, a);
      }
      Instruction first = code.get(a);
      if (constant(b) && first.operation == Operation.ADD && constant(first.b)) {
        return plus(first.a, plus(first.b, b));
      }
      return is(b, 0) ? a : folded(new Instruction(Operation.ADD, a, b, -1, 0, null));
    }

    int times(int a, int b) {
      return is(a, 0) || is(b, 1)
          ? a
          : is(b, 0) || is(a, 1)
              ? b
              : a == b
                  ? wholePower(a, 2)
                  : folded(new Instruction(Operation.MULTIPLY, a, b, -1, 0, null));
    }

    int negated(int a) {
      return times(number(-1), a);
    }

    int wholePower(int a, int power) {
      return power == 1
          ? a
          : folded(new Instruction(Operation.WHOLE_POWER, a, -1, -1, power, null));
    }

    int power(int a, int b) {
      return folded(new Instruction(Operation.POWER, a, b, -1, 0, null));
    }

    int call(Elementary function, int a) {
      return folded(new Instruction(Operation.CALL, a, -1, -1, 0, function));
    }

    int conditional(int test, int positive, int otherwise) {
      return constant(test) || positive == otherwise
          ? (code.get(test).number > 0 ? positive : otherwise)
          : put(new Instruction(Operation.IF, test, positive, otherwise, 0, null));
    }

    private int add(Instruction step, IntUnaryOperator operand) {
      int a = operand.applyAsInt(step.a);
      int b = operand.applyAsInt(step.b);
      return switch (step.operation) {
        case NUMBER, VARIABLE -> put(step);
        case ADD -> plus(a, b);
        case MULTIPLY -> times(a, b);
        case IF -> conditional(a, b, operand.applyAsInt(step.c));
        default -> folded(new Instruction(step.operation, a, b, -1, step.number, step.function));
      };
    }

    private int folded(Instruction step) {
      return constant(step.a) && constant(step.b)
          ? number(step.apply(code.get(step.a).number, step.b < 0 ? 0 : code.get(step.b).number, 0))
          : put(step);
    }

    private int put(Instruction step) {
      return positions.computeIfAbsent(
          step,
          added -> {
            code.add(added);
            return code.size() - 1;
          });
    }

    /** The tape of what the outputs read, in the order in which they read it. */
    Tape build(List<Integer> outputs) {
      Builder kept = new Builder();
      int[] moved = new int[code.size()];
      Arrays.fill(moved, -1);
      List<Integer> results = outputs.stream().map(n -> copy(n, kept, moved)).toList();
      return new Tape(List.copyOf(kept.code), results);
    }

    private int copy(int n, Builder kept, int[] moved) {
      if (n >= 0 && moved[n] < 0) {
        Instruction step = code.get(n);
        moved[n] =
            kept.put(
                new Instruction(
                    step.operation,
                    copy(step.a, kept, moved),
                    copy(step.b, kept, moved),
                    copy(step.c, kept, moved),
                    step.number,
                    step.function));
      }
      return n < 0 ? -1 : moved[n];
    }
  }
}
