package org.petnn.core.expression.separation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.petnn.core.expression.algebra.Algebra;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.expression.separation.Chain.Link;
import org.petnn.core.space.Magnitude;

/**
 * A finished {@link Chain} on every axis, from which a train follows for a u of any rank.
 *
 * @param axes the bundles of each axis
 * @param twins for each slot, the nearest earlier slot that has the same order on every link, or
 *     -1. Exchanging twins changes nothing, so u³ needs C(p + 2, 3) products and not p³.
 */
public record Pattern(List<List<Bundle>> axes, List<Integer> twins) {
  /** All links between two states, which become one edge. */
  public record Bundle(int from, int to, List<Piece> pieces) {}

  /**
   * A link, with the factor that may leave a double's range apart from the one that is tabulated.
   *
   * @param orders as {@link Chain#order} reads them
   * @param scalar free of x
   * @param function of the axis, or the number 1
   */
  public record Piece(long orders, Magnitude weight, Term scalar, Term function) {
    /** How often one slot is differentiated. */
    public int order(int slot) {
      return Chain.order(orders, slot);
    }
  }

  static Pattern of(Algebra algebra, List<List<Link>> layers, int slots) {
    List<List<Bundle>> axes = new ArrayList<>();
    for (List<Link> layer : layers) {
      Map<List<Integer>, Bundle> bundles = new LinkedHashMap<>();
      for (Link link : layer) {
        bundles
            .computeIfAbsent(
                List.of(link.from(), link.to()),
                ends -> new Bundle(link.from(), link.to(), new ArrayList<>()))
            .pieces()
            .add(piece(algebra, link));
      }
      axes.add(List.copyOf(bundles.values()));
    }
    long[] orders = layers.stream().flatMap(List::stream).mapToLong(Link::orders).toArray();
    List<Integer> twins = new ArrayList<>();
    for (int slot = 0; slot < slots; slot++) {
      int twin = slot - 1;
      while (twin >= 0 && !alike(orders, slot, twin)) {
        twin--;
      }
      twins.add(twin);
    }
    return new Pattern(axes, twins);
  }

  private static Piece piece(Algebra algebra, Link link) {
    Term function = link.function();
    if (function.scalar()) {
      return new Piece(link.orders(), link.weight(), function, algebra.one());
    }
    List<Term> factors = algebra.factors(function);
    return new Piece(
        link.orders(),
        link.weight(),
        algebra.product(factors.stream().filter(Term::scalar).toList()),
        algebra.product(factors.stream().filter(factor -> !factor.scalar()).toList()));
  }

  private static boolean alike(long[] orders, int slot, int other) {
    for (long packed : orders) {
      if (Chain.order(packed, slot) != Chain.order(packed, other)) {
        return false;
      }
    }
    return true;
  }

  /** The degree in u. */
  public int slots() {
    return twins.size();
  }

  /** The number of distinct ways to fill the slots with terms of u. */
  public double choices(int rank) {
    double count = 1;
    int[] place = new int[slots()];
    for (int slot = 0; slot < slots(); slot++) {
      place[slot] = twins.get(slot) < 0 ? 1 : place[twins.get(slot)] + 1;
      count = count * (rank + place[slot] - 1) / place[slot];
    }
    return count;
  }

  /** The most edges that an axis has. */
  public double edges(int rank) {
    return choices(rank) * axes.stream().mapToInt(List::size).max().orElse(0);
  }
}
