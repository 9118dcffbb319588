package org.petnn.core.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.petnn.core.space.Box;

/** The built-in names, and advice for names that are not among them. */
final class Vocabulary {
  static final List<String> FUNCTIONS =
      List.of(
          "sin cos tan exp log sqrt tanh sinh cosh sech abs sum prod diff laplacian integral"
              .split(" ", -1));

  private static final List<String> VALUES = List.of("pi", "d", "t", "u", "x");
  private static final Pattern NUMBERED = Pattern.compile("x\\d{1,9}");
  private static final Pattern SUBSCRIPT = Pattern.compile("(?:x\\d{1,9}+|[txyz]){1,16}");
  private static final String DERIVATIVES =
      "Write derivatives as u_t, u_x, u_xx, diff(u, x[i]) or laplacian(u).";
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
          Map.entry("i", "An index exists only inside sum(i, ...) or prod(i, ...)."));

  private Vocabulary() {}

  static boolean isBuiltIn(String name, int dimension) {
    return FUNCTIONS.contains(name)
        || values(dimension).contains(name)
        || NUMBERED.matcher(name).matches()
        || (name.startsWith("u_") && isSubscript(name.substring(2)));
  }

  /** Whether the name has the form of a coordinate, in this dimension or another. */
  static boolean isCoordinate(String name) {
    return List.of("x", "y", "z").contains(name) || NUMBERED.matcher(name).matches();
  }

  /** Whether the text can follow the underscore of a derivative: xx, xy, x1x2, t. */
  static boolean isSubscript(String text) {
    return SUBSCRIPT.matcher(text).matches();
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
    String lower = name.toLowerCase(Locale.ROOT);
    int tolerated = name.length() < 2 ? 0 : Math.min(2, (name.length() + 1) / 3);
    return Optional.ofNullable(ADVICE.get(name))
        .or(
            () ->
                known.stream()
                    .filter(other -> Math.abs(other.length() - name.length()) <= tolerated)
                    .filter(other -> distance(lower, other) <= tolerated)
                    .min(
                        Comparator.<String>comparingInt(other -> distance(lower, other))
                            .thenComparing(Comparator.naturalOrder()))
                    .map(nearest -> "Did you mean '" + nearest + "'?"));
  }

  /** The edits, swaps of neighbours included, between a lower-case word and a name in any case. */
  private static int distance(String a, String name) {
    String b = name.toLowerCase(Locale.ROOT);
    if (a.length() > Byte.MAX_VALUE) {
      return a.equals(b) ? 0 : a.length();
    }
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    Arrays.setAll(edits[0], k -> k);
    for (int i = 1; i <= a.length(); i++) {
      edits[i][0] = i;
      for (int k = 1; k <= b.length(); k++) {
        int replaced = edits[i - 1][k - 1] + (a.charAt(i - 1) == b.charAt(k - 1) ? 0 : 1);
        edits[i][k] = Math.min(replaced, Math.min(edits[i - 1][k], edits[i][k - 1]) + 1);
        if (i > 1
            && k > 1
            && a.charAt(i - 1) == b.charAt(k - 2)
            && a.charAt(i - 2) == b.charAt(k - 1)) {
          edits[i][k] = Math.min(edits[i][k], edits[i - 2][k - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
