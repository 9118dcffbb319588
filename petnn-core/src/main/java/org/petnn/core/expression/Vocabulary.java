package org.petnn.core.expression;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.petnn.core.expression.syntax.Spelling;
import org.petnn.core.space.Box;

/** The built-in names, and advice for names that are not among them. */
final class Vocabulary {
  static final List<String> FUNCTIONS =
      List.of(
          "sin cos tan exp log sqrt tanh sinh cosh sech abs sum prod diff laplacian integral"
              .split(" ", -1));

  /** These give way to any name that the user has chosen, as does the imaginary unit I. */
  static final List<String> YIELDING =
      List.of(
          "min max sign heaviside erf erfc atan asin acos if real imag conj arg".split(" ", -1));

  private static final List<String> VALUES = List.of("pi", "d", "t", "x");
  private static final Pattern NUMBERED = Pattern.compile("x\\d{1,9}");
  private static final Pattern SUBSCRIPT = Pattern.compile("(?:x\\d{1,9}+|[txyz]){1,16}");
  private static final String DERIVATIVES =
      "Write derivatives as u_t, u_x, u_xx, diff(u, x[i]) or laplacian(u).";
  private static final String CHOICE = "Write a choice as if(a < b, then, else).";
  private static final String IMAGINARY =
      "Write the imaginary unit as I or 1j. An index exists only inside sum(i, ...) or prod(i, ...).";
  private static final Map<String, String> ADVICE =
      Map.ofEntries(
          Map.entry("e", "Write exp(1), or exp(x) for e^x."),
          Map.entry("ln", "Write log for the natural logarithm."),
          Map.entry("pow", "Write a power as a^b."),
          Map.entry("du", DERIVATIVES),
          Map.entry("dt", DERIVATIVES),
          Map.entry("dx", DERIVATIVES),
          Map.entry("ut", DERIVATIVES),
          Map.entry("ux", DERIVATIVES),
          Map.entry("uxx", DERIVATIVES),
          Map.entry("lap", DERIVATIVES),
          Map.entry("grad", "Write a squared gradient as sum(i, diff(u, x[i])^2)."),
          Map.entry("div", "Write a divergence as sum(i, diff(..., x[i]))."),
          Map.entry("x_i", "Write a coordinate as x[i]."),
          Map.entry("xi", "Write a coordinate as x[i]."),
          Map.entry("arctan", "Write atan."),
          Map.entry("where", CHOICE),
          Map.entry("piecewise", CHOICE),
          Map.entry("step", "Write heaviside."),
          Map.entry("j", IMAGINARY),
          Map.entry("i", IMAGINARY));

  private Vocabulary() {}

  static boolean isBuiltIn(String name, int dimension) {
    return FUNCTIONS.contains(name)
        || values(dimension).contains(name)
        || NUMBERED.matcher(name).matches();
  }

  /** Whether the name has the form of a coordinate, in this dimension or another. */
  static boolean isCoordinate(String name) {
    return List.of("x", "y", "z").contains(name) || NUMBERED.matcher(name).matches();
  }

  /** The name without the subscript of a derivative, such as _xx, _xy, _x1x2 or _t. */
  static String stem(String name) {
    int underscore = name.lastIndexOf('_');
    return underscore > 0 && SUBSCRIPT.matcher(name.substring(underscore + 1)).matches()
        ? name.substring(0, underscore)
        : name;
  }

  static List<String> allFunctions() {
    return Stream.concat(FUNCTIONS.stream(), YIELDING.stream()).toList();
  }

  /** The built-in names that stand for a value. */
  static List<String> values(int dimension) {
    List<String> names = new ArrayList<>(VALUES);
    if (dimension > 1 && dimension <= Box.FULL_GRID_DIMENSION) {
      names.addAll(List.of("y", "z").subList(0, dimension - 1));
    }
    return names;
  }

  /** What to write in place of an unknown name, if anything is evident. */
  static Optional<String> advice(String name, Collection<String> known) {

    int tolerated = name.length() < 2 ? 0 : Math.min(2, (name.length() + 1) / 3);
    return Optional.ofNullable(ADVICE.get(name))
        .or(
            () ->
                known.stream()
                    .filter(other -> Math.abs(other.length() - name.length()) <= tolerated)
                    .filter(other -> Spelling.distance(name, other) <= tolerated)
                    .min(
                        Comparator.<String>comparingInt(other -> Spelling.distance(name, other))
                            .thenComparing(Comparator.naturalOrder()))
                    .map(nearest -> "Did you mean '" + nearest + "'?"));
  }
}
