package org.petnn.core.expression.separation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.petnn.core.expression.algebra.Budget;
import org.petnn.core.expression.separation.Chain.Link;
import org.petnn.core.space.Magnitude;

/**
 * Shrinks a chain by merging states whose links in, or whose links out, are proportional
 * (deparallelisation). Unlike an SVD it needs no values, and keeps the chain sparse.
 */
final class Merging {
  /** Weights this close are equal but for rounding. */
  private static final double TOLERANCE = 4e-15;

  private static final Comparator<Link> BY_LABEL =
      Comparator.comparingInt(Link::from)
          .thenComparingLong(Link::orders)
          .thenComparingInt(link -> link.function().id());
  private static final Comparator<Link> BY_TARGET =
      Comparator.comparingInt(Link::to).thenComparing(BY_LABEL);

  /** A state's partial product is the ratio times that of the state that replaces it. */
  private record Replacement(int state, Magnitude ratio) {}

  private final Budget budget;
  private boolean merged;

  private Merging(Budget budget) {
    this.budget = budget;
  }

  static Chain of(Chain chain, Budget budget) {
    Merging merging = new Merging(budget);
    List<List<Link>> layers = chain.layers();
    do {
      layers = reversed(merging.sweep(reversed(layers)));
      merging.merged = false;
      layers = merging.sweep(layers);
    } while (merging.merged);
    return new Chain(chain.first(), layers, chain.slots());
  }

  private static List<List<Link>> reversed(List<List<Link>> layers) {
    List<List<Link>> result = new ArrayList<>(layers.size());
    for (List<Link> layer : layers) {
      List<Link> turned = new ArrayList<>(layer.size());
      layer.forEach(link -> turned.add(link.between(link.to(), link.from())));
      result.add(turned);
    }
    Collections.reverse(result);
    return result;
  }

  /** Merges by the links in, from the first layer on. States that nothing reaches are dropped. */
  private List<List<Link>> sweep(List<List<Link>> layers) {
    List<List<Link>> result = new ArrayList<>(layers.size());
    Map<Integer, Replacement> replacements = Map.of(0, new Replacement(0, Magnitude.ONE));
    for (List<Link> layer : layers) {
      budget.spend(layer.size());
      List<Link> links = new ArrayList<>(layer.size());
      for (Link link : layer) {
        Replacement source = replacements.get(link.from());
        if (source != null) {
          Magnitude weight = link.weight().times(source.ratio());
          links.add(new Link(source.state(), link.to(), link.orders(), weight, link.function()));
        }
      }
      replacements = new HashMap<>();
      result.add(mergeTargets(collected(links), replacements));
    }
    return result;
  }

  /** The links by target, with like links added up. */
  private static List<Link> collected(List<Link> links) {
    links.sort(BY_TARGET);
    List<Link> result = new ArrayList<>(links.size());
    for (Link link : links) {
      int last = result.size() - 1;
      if (last >= 0 && BY_TARGET.compare(result.get(last), link) == 0) {
        result.set(last, link.weighing(link.weight().plus(result.get(last).weight())));
      } else {
        result.add(link);
      }
    }
    result.removeIf(link -> link.weight().isZero());
    return result;
  }

  private List<Link> mergeTargets(List<Link> links, Map<Integer, Replacement> replacements) {
    List<Link> kept = new ArrayList<>(links.size());
    List<List<Link>> states = new ArrayList<>();
    Map<Long, List<Integer>> byLabels = new HashMap<>();
    int start = 0;
    while (start < links.size()) {
      int target = links.get(start).to();
      int end = start;
      long hash = 0;
      for (; end < links.size() && links.get(end).to() == target; end++) {
        Link link = links.get(end);
        hash = ((hash * 8191 + link.from()) * 8191 + link.orders()) * 8191 + link.function().id();
      }
      List<Link> incoming = links.subList(start, end);
      List<Integer> candidates = byLabels.computeIfAbsent(hash, absent -> new ArrayList<>());
      int state = find(incoming, candidates, states);
      if (state < 0) {
        state = states.size();
        states.add(incoming);
        candidates.add(state);
        for (Link link : incoming) {
          kept.add(link.between(link.from(), state));
        }
      } else {
        merged = true;
      }
      replacements.put(target, new Replacement(state, ratio(incoming, states.get(state), 0)));
      start = end;
    }
    return kept;
  }

  private int find(List<Link> incoming, List<Integer> candidates, List<List<Link>> states) {
    budget.spend(candidates.size());
    for (int candidate : candidates) {
      if (proportional(incoming, states.get(candidate))) {
        return candidate;
      }
    }
    return -1;
  }

  private static boolean proportional(List<Link> a, List<Link> b) {
    boolean same = a.size() == b.size();
    for (int n = 0; same && n < a.size(); n++) {
      same =
          BY_LABEL.compare(a.get(n), b.get(n)) == 0
              && Math.abs(ratio(a, b, n).over(ratio(a, b, 0)).toDouble() - 1) <= TOLERANCE;
    }
    return same;
  }

  private static Magnitude ratio(List<Link> a, List<Link> b, int n) {
    return a.get(n).weight().over(b.get(n).weight());
  }
}
