package org.petnn.core.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.petnn.core.field.Field;
import org.petnn.core.field.Train;
import org.petnn.core.field.Train.Edge;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Rule;

/**
 * An equally spaced grid along a few axes, through a point that fixes the other coordinates. Its
 * nodes are numbered in C order of {@link #axes}, which need not ascend.
 */
public final class Slice {
  private final List<Integer> axes;
  private final int points;
  private final Grid grid;

  /** A slice with so many points along each of the axes, which are counted from 0. */
  public Slice(Box box, List<Integer> axes, int points, double[] through) {
    this.axes = List.copyOf(axes);
    this.points = points;
    List<Rule> rules = new ArrayList<>();
    for (int i = 0; i < box.dimension(); i++) {
      rules.add(axes.contains(i) ? Rule.trapezoid(box.axis(i), points) : Rule.at(through[i]));
    }
    this.grid = new Grid(box, rules);
  }

  public List<Integer> axes() {
    return axes;
  }

  public int points() {
    return points;
  }

  /** The slice as a grid of the whole box, with one node on each fixed axis. */
  public Grid grid() {
    return grid;
  }

  public int size() {
    return grid.size();
  }

  /** The coordinates of consecutive nodes: [axis][node]. */
  public double[][] coordinates(int first, int count) {
    double[][] coordinates = new double[grid.dimension()][count];
    for (int i = 0; i < coordinates.length; i++) {
      double[] nodes = grid.rule(i).nodes();
      if (axes.contains(i)) {
        int stride = power(axes.size() - 1 - axes.indexOf(i));
        Arrays.setAll(coordinates[i], n -> nodes[((first + n) / stride) % points]);
      } else {
        Arrays.fill(coordinates[i], nodes[0]);
      }
    }
    return coordinates;
  }

  /** The values of a field on {@link #grid}, in the order of the nodes. */
  public double[] values(Field field) {
    double[] ascending = field.separated() ? new double[size()] : field.values();
    if (field.separated()) {
      field.trains().forEach(train -> add(train, ascending));
    }
    double[] values = new double[ascending.length];
    int[] strides =
        axes.stream().mapToInt(i -> power(axes.stream().filter(k -> k > i).count())).toArray();
    for (int n = 0; n < values.length; n++) {
      int source = 0;
      int rest = n;
      for (int k = strides.length - 1; k >= 0; k--) {
        source += (rest % points) * strides[k];
        rest /= points;
      }
      values[n] = ascending[source];
    }
    return values;
  }

  /** Contracts from both ends to the last free axis, so that only its step has the slice's size. */
  private void add(Train train, double[] values) {
    int meeting = Collections.max(axes);
    double[] right = {1};
    for (int axis = grid.dimension() - 1; axis > meeting; axis--) {
      right = Trains.backward(train, axis, 0, right);
    }
    // [state][node of the free axes so far]
    double[][] left = {{train.scale().toDouble()}};
    for (int axis = 0; axis < meeting; axis++) {
      double[][] next = new double[train.states(axis + 1)][left[0].length * grid.rule(axis).size()];
      for (Edge edge : train.cores().get(axis)) {
        addOuter(edge.weight(), left[edge.from()], edge.function(), next[edge.to()]);
      }
      left = next;
    }
    double[][] closing = new double[left.length][points];
    for (Edge edge : train.cores().get(meeting)) {
      Vectors.add(edge.weight() * right[edge.to()], edge.function(), closing[edge.from()]);
    }
    for (int state = 0; state < left.length; state++) {
      addOuter(1, left[state], closing[state], values);
    }
  }

  private static void addOuter(double weight, double[] slow, double[] fast, double[] sum) {
    int at = 0;
    for (double factor : slow) {
      for (double value : fast) {
        sum[at++] += weight * factor * value;
      }
    }
  }

  private int power(long exponent) {
    return (int) Math.pow(points, (double) exponent);
  }
}
