package org.petnn.core.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.petnn.core.expression.algebra.Algebra;
import org.petnn.core.expression.algebra.Calculus;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.expression.syntax.Parser;
import org.petnn.core.expression.syntax.Syntax;
import org.petnn.core.expression.syntax.Syntax.Indexed;
import org.petnn.core.expression.syntax.Syntax.Name;
import org.petnn.core.expression.syntax.Text;
import org.petnn.core.problem.Constant;
import org.petnn.core.space.Box;

/** Resolves names, and refuses those that the expression's role does not allow. */
final class Leaves {
  private final Text text;
  private final Names names;
  private final Role role;
  private final Algebra algebra;
  private final Map<String, Integer> indices;
  private final Map<String, Term> aliases = new HashMap<>();
  private int integrals;

  /** The indices are a live view of the enclosing sums and products. */
  Leaves(Text text, Names names, Role role, Algebra algebra, Map<String, Integer> indices) {
    this.text = text;
    this.names = names;
    this.role = role;
    this.algebra = algebra;
    this.indices = indices;
  }

  Term name(Name node) {
    String name = node.name();
    Integer index = indices.get(name);
    if (index != null) {
      return algebra.number(index);
    }
    Constant constant = names.constants().get(name);
    if (constant instanceof Constant.Scalar scalar) {
      return algebra.number(scalar.value());
    }
    if (constant != null) {
      throw text.error(
          node.start(),
          "'" + name + "' is a list.",
          "Pick an element, as in " + name + "[1] or sum(i, " + name + "[i]*...).");
    }
    return switch (name) {
      case "pi" -> algebra.number(Math.PI);
      case "d" -> algebra.number(names.dimension());
      case "t" -> {
        allow(role != Role.NUMBER, node);
        yield algebra.time();
      }
      default -> variable(node);
    };
  }

  private Term variable(Name node) {
    String name = node.name();
    if (names.isField(name)) {
      return field(name, node);
    }
    if (Vocabulary.isCoordinate(name)) {
      allow(seesSpace(), node);
      return algebra.coordinate(axis(name, node));
    }
    int underscore = name.lastIndexOf('_');
    if (underscore > 0
        && names.isField(name.substring(0, underscore))
        && Vocabulary.isSubscript(name.substring(underscore + 1))) {
      return derivative(name.substring(0, underscore), name.substring(underscore + 1), node);
    }
    if (Vocabulary.FUNCTIONS.contains(name)) {
      throw text.error(
          node.start(),
          "'" + name + "' is a function.",
          "Put its argument in round brackets, and any power after them: " + name + "(...)^2.");
    }
    throw text.error(
        node.start(),
        "The name " + Text.quote(name) + " is not defined.",
        names.advice(name, indices.keySet()));
  }

  private Term field(String name, Syntax node) {
    allow(seesSpace() && role != Role.FUNCTION, node);
    String definition = names.aliases().get(name);
    if (definition == null) {
      return algebra.unknown(List.of());
    }
    return aliases.computeIfAbsent(
        name,
        key -> {
          Text inner = new Text(name, definition);
          Origins origins = new Origins(inner, names.dimension());
          return new Binder(origins, names.withAliases(Map.of()), Role.FIELD, algebra)
              .bind(Parser.expression(inner));
        });
  }

  private Term derivative(String field, String subscript, Name node) {
    if (subscript.matches("t+")) {
      return rate(node, subscript.length());
    }
    if (subscript.contains("t")) {
      throw text.error(
          node.start(),
          "The mixed derivative " + text.quote(node) + " is not supported.",
          "Only equations of the form u_t = ... are solved.");
    }
    Term term = field(field, node);
    Calculus calculus = new Calculus(algebra);
    for (String coordinate : subscript.split("(?=[xyz])", -1)) {
      term = calculus.along(term, axis(coordinate, node));
    }
    return term;
  }

  /** The derivative of u in time. */
  Term rate(Syntax node, int order) {
    if (order != 1) {
      throw text.error(
          node.start(),
          text.quote(node) + " is of order " + order + " in time, which is not supported.",
          "Only single equations of first order in time, u_t = ..., are solved.");
    }
    if (role != Role.EQUATION) {
      throw text.error(
          node.start(),
          text.quote(node) + " can stand only in the equation.",
          role == Role.OBSERVABLE ? Role.FIELD.remedy() : role.remedy());
    }
    return algebra.rate();
  }

  private int axis(String coordinate, Syntax node) {
    int d = names.dimension();
    if (coordinate.length() > 1) {
      return position("x", Integer.parseInt(coordinate.substring(1)), d, node);
    }
    int axis = "xyz".indexOf(coordinate);
    if (d > Box.FULL_GRID_DIMENSION) {
      throw text.error(
          node.start(),
          text.quote(node) + " has a meaning only in up to three dimensions, and d is " + d + ".",
          "Write coordinates as x[1] or x[i], and derivatives as diff(u, x[i]).");
    }
    if (axis >= d) {
      throw text.error(
          node.start(),
          text.quote(node) + " needs axis " + (axis + 1) + ", but the dimension is " + d + ".",
          "Raise 'dimension', or leave that axis out.");
    }
    return axis;
  }

  Term element(Indexed node, int index) {
    String name = node.name();
    if (name.equals("x")) {
      allow(seesSpace(), node);
      return algebra.coordinate(position(name, index, names.dimension(), node));
    }
    if (names.constants().get(name) instanceof Constant.Vector list) {
      return algebra.number(list.values().get(position(name, index, list.values().size(), node)));
    }
    if (names.isTaken(name) || indices.containsKey(name) || name.equals("u_")) {
      throw text.error(
          node.start(),
          "'" + name + "' is not a list.",
          "Square brackets follow only x and lists of constants; write sin(x), diff(u, x[i]).");
    }
    throw text.error(
        node.start(),
        "The list " + Text.quote(name) + " is not defined.",
        names.advice(name, List.of()));
  }

  /** From an index that counts from 1 to one that counts from 0. */
  private int position(String list, int index, int size, Syntax node) {
    if (index < 1 || index > size) {
      String range = list + " has the indices 1 to " + size + ".";
      throw text.error(
          node.start(),
          text.quote(node) + " asks for index " + index + whereIndices() + ", but " + range,
          list.equals("x")
              ? "Count from 1; for neighbours, narrow the range, as in sum(i = 1..d-1, ...)."
              : "Count from 1, and give '" + list + "' a value for every index that is used.");
    }
    return index - 1;
  }

  /** Such as " when i = 3"; empty outside sums and products. */
  String whereIndices() {
    return indices.isEmpty()
        ? ""
        : indices.entrySet().stream()
            .map(index -> index.getKey() + " = " + index.getValue())
            .collect(Collectors.joining(" and ", " when ", ""));
  }

  Term insideIntegral(Syntax node, Supplier<Term> integrand) {
    allow(role != Role.NUMBER, node);
    integrals++;
    Term term = integrand.get();
    integrals--;
    return term;
  }

  private boolean seesSpace() {
    return role != Role.NUMBER && (role != Role.OBSERVABLE || integrals > 0);
  }

  private void allow(boolean allowed, Syntax node) {
    if (!allowed) {
      throw text.error(node.start(), text.quote(node) + " cannot be used here.", role.remedy());
    }
  }
}
