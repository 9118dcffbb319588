package org.petnn.jobs.config;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.petnn.core.problem.Ends;
import org.petnn.core.space.Boundary;

/**
 * Reads {@code boundary}: one condition for all ends, a list with one for each axis, or a mapping.
 */
final class BoundaryKeys {
  private static final List<Boundary> WHOLE =
      List.of(Boundary.PERIODIC, Boundary.DIRICHLET, Boundary.NEUMANN);
  private static final List<String> WORDS =
      Stream.concat(WHOLE.stream().map(Boundary::word), Stream.of(Ends.OPEN)).toList();

  private BoundaryKeys() {}

  /**
   * The keys under {@code boundary} come before its own value, which {@code --set} may have left.
   */
  static Ends read(KeyValues values) {
    Map<String, List<String>> given = new LinkedHashMap<>();
    List<String> places = values.names("boundary");
    new Ends(places.stream().collect(Collectors.toMap(place -> place, place -> List.of())))
        .requirePlaces(values.dimension());
    for (String place : places) {
      KeyValue value = values.required("boundary." + place, "dirichlet");
      List<KeyValue> items = value.isList() ? value.items("[u = 0, u_x = 0]") : List.of(value);
      if (items.isEmpty()) {
        throw value.expected("a condition", "Write 'none' for an end that has none.");
      }
      given.put(place, items.stream().map(BoundaryKeys::condition).toList());
    }
    if (places.isEmpty() || values.optional("boundary").isPresent()) {
      whole(values.required("boundary", "periodic"), values.dimension())
          .forEach(given::putIfAbsent);
    }
    return new Ends(Collections.unmodifiableMap(given));
  }

  private static Map<String, List<String>> whole(KeyValue boundary, int dimension) {
    List<KeyValue> kinds = boundary.looseItems("periodic, or [periodic, dirichlet]");
    if (!boundary.isList() && kinds.size() == 1) {
      return Map.of(Ends.DEFAULT, List.of(condition(boundary)));
    } else if (kinds.size() != dimension) {
      throw boundary.error(
          "The list has length " + kinds.size() + ", but the dimension is " + dimension + ".",
          "Give one boundary for each axis, or a single one, not in a list, for all. Where two ends differ, name them, as in 'boundary: {x1-: neumann, x1+: dirichlet}'.");
    }
    Map<String, List<String>> given = new LinkedHashMap<>();
    kinds.forEach(kind -> given.put("x" + (given.size() + 1), List.of(condition(kind))));
    if (given.values().stream().anyMatch(condition -> condition.get(0).contains("="))) {
      throw boundary.error(
          "A list has one word for each axis, and no equations.",
          Ends.FORM + " Several for every end are 'boundary: {default: [u = 0, u_x = 0]}'.");
    }
    return given;
  }

  private static String condition(KeyValue value) {
    if (value.value() instanceof Value.Scalar scalar && scalar.text().contains("=")) {
      return value.text();
    }
    return WORDS.stream()
        .filter(value::is)
        .findFirst()
        .orElseThrow(
            () ->
                value.expected(
                    "a boundary condition",
                    "Choose from: " + String.join(", ", WORDS) + ", or an equation. " + Ends.FORM));
  }
}
