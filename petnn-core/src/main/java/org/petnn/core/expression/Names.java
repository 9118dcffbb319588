package org.petnn.core.expression;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.petnn.core.expression.syntax.Parser;
import org.petnn.core.expression.syntax.Text;
import org.petnn.core.problem.Constant;
import org.petnn.core.problem.InvalidProblemException;

/**
 * The names that the user and the equation add to the built-in ones.
 *
 * @param aliases from a name to an expression in the underlying u
 */
record Names(int dimension, Map<String, Constant> constants, Map<String, String> aliases) {
  /** Files each constant under the spelling that the parser gives its name. */
  static Names of(int dimension, Map<String, Constant> constants, Map<String, String> aliases) {
    Map<String, Constant> plain = new HashMap<>();
    constants.forEach(
        (name, value) -> {
          String key = "constants." + name;
          String spelling = Parser.plain(name);
          if (name.equals("π")
              || Vocabulary.isBuiltIn(spelling, dimension)
              || aliases.containsKey(spelling)) {
            throw new InvalidProblemException(
                key,
                "The constant " + Text.quote(name) + " would hide a built-in name.",
                "Give it another name, such as " + Text.quote("my_" + name) + ".");
          }
          if (!Parser.isName(name)) {
            throw new InvalidProblemException(
                key,
                Text.quote(name) + " cannot be used as a name in an expression.",
                "Start with a letter, and go on with letters, digits and '_'.");
          }
          if (plain.put(spelling, value) != null) {
            throw new InvalidProblemException(
                key, "Two constants are both read as " + Text.quote(spelling) + ".", "Rename one.");
          }
        });
    return new Names(dimension, plain, Map.copyOf(aliases));
  }

  Names withAliases(Map<String, String> others) {
    return of(dimension, constants, others);
  }

  boolean isField(String name) {
    return name.equals("u") || aliases.containsKey(name);
  }

  boolean isTaken(String name) {
    return Vocabulary.isBuiltIn(name, dimension) || constants.containsKey(name) || isField(name);
  }

  /** The remedy for a name that stands for no value. */
  String advice(String name, Collection<String> indices) {
    List<String> known = new ArrayList<>(Vocabulary.values(dimension));
    known.addAll(constants.keySet());
    known.addAll(aliases.keySet());
    known.addAll(indices);
    known.addAll(List.of("u_t", "u_x", "u_xx"));
    return Vocabulary.advice(name, known)
        .orElse("Define it under 'constants', or correct it; products need a '*', as in a*x.");
  }
}
