package org.petnn.core.sum.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.petnn.core.expression.analysis.Partition;
import org.petnn.core.problem.Settings;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Rule;

/**
 * The rules of a run. By default these are the trapezoid rule on a periodic axis and Gauss's rule
 * elsewhere. On an axis that is cut into pieces, Gauss's rule on each piece takes their place.
 *
 * @param pieces by axis, for those that are cut
 * @param checksOnly whether the stages keep the plain rules, which the user has chosen
 */
public record Quadrature(
    Box box,
    Settings.QuadratureRule rule,
    Map<Integer, List<Partition.Piece>> pieces,
    boolean checksOnly) {

  private static final int LEAST_A_PIECE = 6;

  /** With no axis cut. */
  public static Quadrature plain(Box box, Settings.QuadratureRule rule) {
    return new Quadrature(box, rule, Map.of(), false);
  }

  /** The grid of the stages. */
  public Grid grid(int points) {
    return checksOnly ? Discretisation.grid(box, rule, points) : checkGrid(points);
  }

  /** A grid that sees every feature, and resolves whatever so many plain points do. */
  public Grid checkGrid(int points) {
    List<Rule> rules = new ArrayList<>(Discretisation.grid(box, rule, points).rules());
    Map<List<Partition.Piece>, Rule> shared = new HashMap<>();
    pieces.forEach(
        (axis, cut) ->
            rules.set(
                axis, shared.computeIfAbsent(cut, key -> composite(box.axis(axis), cut, points))));
    return new Grid(box, rules);
  }

  /** A piece gets its share of the points, by length or by Gauss's density, and its own degree. */
  private static Rule composite(Axis axis, List<Partition.Piece> pieces, int points) {
    DoubleStream.Builder nodes = DoubleStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    DoubleUnaryOperator angle =
        x -> Math.acos(Math.max(-1, 1 - 2 * (x - axis.lower()) / axis.length())) / Math.PI;
    for (Partition.Piece piece : pieces) {
      double length = piece.length() / axis.length();
      double share =
          Math.max(
              length,
              axis.periodic()
                  ? 0
                  : angle.applyAsDouble(piece.upper()) - angle.applyAsDouble(piece.lower()));
      Rule own =
          Rule.gauss(
              new Axis(piece.lower(), piece.upper(), axis.boundary()),
              LEAST_A_PIECE + piece.degree() + (int) Math.ceil(share * points));
      Arrays.stream(own.nodes()).forEach(nodes);
      Arrays.stream(own.weights()).forEach(weight -> weights.add(weight * length));
    }
    return new Rule(nodes.build().toArray(), weights.build().toArray());
  }
}
