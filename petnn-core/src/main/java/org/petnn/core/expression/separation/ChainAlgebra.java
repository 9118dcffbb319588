package org.petnn.core.expression.separation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import org.petnn.core.expression.algebra.Algebra;
import org.petnn.core.expression.algebra.Elementary;
import org.petnn.core.expression.algebra.Term;
import org.petnn.core.expression.separation.Chain.Link;
import org.petnn.core.space.Magnitude;

/** Sums and products of chains. Each costs in proportion to the axes that its operands cover. */
final class ChainAlgebra {
  private static final int BEFORE = 0;
  private static final int AFTER = 1;

  private final Algebra algebra;
  private final Link unit;

  ChainAlgebra(Algebra algebra) {
    this.algebra = algebra;
    this.unit = new Link(0, 0, 0, Magnitude.ONE, algebra.one());
  }

  /** A term of at most one axis, with u only inside integrals. */
  Chain function(Term term) {
    return new Chain(term.lastAxis(), List.of(List.of(link(0, 0, 1, term))), 0);
  }

  /** A derivative of u. */
  Chain unknown(Term term) {
    int first = term.span() == 0 ? Chain.ANYWHERE : term.firstAxis();
    algebra.budget().spend(term.span());
    List<List<Link>> layers =
        new ArrayList<>(Collections.nCopies(Math.max(1, term.span()), List.of(unit)));
    for (int axis : term.axes()) {
      long order = Collections.frequency(term.axes(), axis);
      layers.set(axis - first, List.of(new Link(0, 0, order, Magnitude.ONE, algebra.one())));
    }
    return new Chain(first, layers, 1);
  }

  /** The sine or cosine of Σ_i angles[i], by the addition theorem: its states are cos and sin. */
  Chain wave(Elementary function, NavigableMap<Integer, Term> angles) {
    int first = angles.firstKey();
    int last = angles.lastKey();
    int closing = function == Elementary.SIN ? 1 : 0;
    List<List<Link>> layers = new ArrayList<>();
    for (int axis = first; axis <= last; axis++) {
      Term angle = angles.getOrDefault(axis, algebra.zero());
      Term cos = algebra.call(Elementary.COS, angle);
      Term sin = algebra.call(Elementary.SIN, angle);
      List<Link> layer = new ArrayList<>();
      for (Link link :
          List.of(
              link(0, 0, 1, cos), link(1, 0, -1, sin), link(0, 1, 1, sin), link(1, 1, 1, cos))) {
        if (axis < last || link.to() == closing) {
          layer.add(link.between(link.from(), axis < last ? link.to() : 0));
        }
      }
      layers.add(layer);
    }
    return Merging.of(new Chain(first, layers, 0), algebra.budget());
  }

  private Link link(int from, int to, double sign, Term function) {
    return function.kind() == Term.Kind.NUMBER
        ? new Link(from, to, 0, function.value().times(sign), algebra.one())
        : new Link(from, to, 0, Magnitude.of(sign), function);
  }

  /**
   * Σ weight · chain. All terms share one state for "not begun" and one for "finished", which is
   * why a sum of one-axis terms has two states.
   */
  Chain sum(List<Chain> terms, List<Magnitude> weights) {
    int first =
        terms.stream().mapToInt(Chain::first).filter(a -> a >= 0).min().orElse(Chain.ANYWHERE);
    int size =
        terms.stream().mapToInt(term -> term.placed(first).end()).max().orElseThrow() - first;
    algebra.budget().expect(terms.stream().mapToLong(term -> term.layers().size()).sum());
    List<List<Link>> layers = new ArrayList<>(size);
    for (int layer = 0; layer < size; layer++) {
      layers.add(new ArrayList<>());
      if (layer < size - 1) {
        layers.get(layer).add(unit.between(BEFORE, BEFORE));
      }
      if (layer > 0) {
        layers.get(layer).add(unit.between(AFTER, layer < size - 1 ? AFTER : 0));
      }
    }
    // The states that terms have taken before each layer, apart from the two shared ones.
    int[] taken = new int[size + 1];
    for (int n = 0; n < terms.size(); n++) {
      Chain term = terms.get(n).placed(first);
      int from = BEFORE;
      for (int axis = term.first(); axis < term.end(); axis++) {
        int next = axis + 1 - first;
        int to = next == size ? 0 : AFTER;
        if (axis + 1 < term.end()) {
          to = AFTER + 1 + taken[next];
          taken[next] += term.states(axis + 1);
        }
        Magnitude weight = axis == term.first() ? weights.get(n) : Magnitude.ONE;
        algebra.budget().spend(layer(term, axis).size());
        for (Link link : layer(term, axis)) {
          Link moved = link.between(from + link.from(), to + link.to());
          layers.get(next - 1).add(moved.weighing(link.weight().times(weight)));
        }
        from = to;
      }
    }
    return Merging.of(new Chain(first, layers, terms.get(0).slots()), algebra.budget());
  }

  /** Multiplies neighbours first, so that d short factors cost d log d. */
  Chain product(List<Chain> factors) {
    List<Chain> ordered = new ArrayList<>(factors);
    ordered.sort(Comparator.comparingInt(Chain::first));
    return productInOrder(ordered);
  }

  private Chain productInOrder(List<Chain> factors) {
    int half = factors.size() / 2;
    return half == 0
        ? factors.get(0)
        : times(
            productInOrder(factors.subList(0, half)),
            productInOrder(factors.subList(half, factors.size())));
  }

  /** The Kronecker product of each layer. The slots of the right factor follow the left's. */
  Chain times(Chain left, Chain right) {
    Chain a = left.placed(right.first());
    Chain b = right.placed(a.first());
    int first = Math.min(a.first(), b.first());
    int end = Math.max(a.end(), b.end());
    List<List<Link>> layers = new ArrayList<>(end - first);
    for (int axis = first; axis < end; axis++) {
      List<Link> outer = layer(a, axis);
      List<Link> inner = layer(b, axis);
      algebra.budget().spend((long) outer.size() * inner.size());
      int before = b.states(axis);
      int after = b.states(axis + 1);
      List<Link> layer = new ArrayList<>(outer.size() * inner.size());
      for (Link p : outer) {
        for (Link q : inner) {
          layer.add(
              new Link(
                  p.from() * before + q.from(),
                  p.to() * after + q.to(),
                  p.orders() | (q.orders() << (Chain.BITS_PER_SLOT * a.slots())),
                  p.weight().times(q.weight()),
                  times(p.function(), q.function())));
        }
      }
      layers.add(layer);
    }
    Chain product = new Chain(first, layers, a.slots() + b.slots());
    boolean overlap = a.first() < b.end() && b.first() < a.end();
    return overlap ? Merging.of(product, algebra.budget()) : product;
  }

  private Term times(Term a, Term b) {
    if (a.equals(algebra.one()) || b.equals(algebra.one())) {
      return a.equals(algebra.one()) ? b : a;
    }
    return algebra.product(a, b);
  }

  /**
   * The chain times a function of t or of integrals. The factor goes where each path leaves the
   * state "not begun", so that this state can still be shared with other terms of a sum.
   */
  Chain scaled(Chain chain, Term scalar) {
    List<List<Link>> layers = new ArrayList<>(chain.layers());
    int idle = 0;
    for (int n = 0; idle >= 0; n++) {
      List<Link> layer = new ArrayList<>(layers.get(n));
      algebra.budget().spend(layer.size());
      int next = n < layers.size() - 1 ? stillIdle(layer, idle) : -1;
      for (int k = 0; k < layer.size(); k++) {
        Link link = layer.get(k);
        if (link.from() == idle && link.to() != next) {
          Term function = times(scalar, link.function());
          layer.set(k, new Link(link.from(), link.to(), link.orders(), link.weight(), function));
        }
      }
      layers.set(n, layer);
      idle = next;
    }
    return new Chain(chain.first(), layers, chain.slots());
  }

  /** The state whose only link in is a constant from the idle state, or -1. */
  private int stillIdle(List<Link> layer, int idle) {
    for (Link link : layer) {
      if (link.from() == idle
          && link.orders() == 0
          && link.function().equals(algebra.one())
          && layer.stream().filter(other -> other.to() == link.to()).count() == 1) {
        return link.to();
      }
    }
    return -1;
  }

  /** The links on an axis, inside or outside the chain. */
  List<Link> layer(Chain chain, int axis) {
    return axis >= chain.first() && axis < chain.end()
        ? chain.layers().get(axis - chain.first())
        : List.of(unit);
  }
}
