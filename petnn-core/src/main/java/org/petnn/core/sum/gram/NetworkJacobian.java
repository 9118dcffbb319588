package org.petnn.core.sum.gram;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Products;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Rule;
import org.petnn.core.sum.network.Evaluation;
import org.petnn.core.sum.network.ForwardPass;
import org.petnn.core.sum.network.Layer;
import org.petnn.core.sum.network.ParameterSubset;
import org.petnn.core.sum.network.Sensitivity;
import org.petnn.core.sum.network.SubNetwork;

/** The Jacobian of a sub-network in its chosen weights. No other column is computed. */
public final class NetworkJacobian implements AxisJacobian {
  private static final long serialVersionUID = 1L;

  private final SubNetwork network;
  private final Rule rule;
  private final int[] chosen;

  /** Not sent to executors, which repeat the forward pass. */
  private transient @Nullable ForwardPass known;

  public NetworkJacobian(ForwardPass pass, Rule rule, int[] chosen) {
    this.network = pass.network();
    this.rule = rule;
    this.chosen = chosen;
    this.known = pass;
  }

  /** The Jacobian of every axis. */
  public static List<AxisJacobian> of(Evaluation u, ParameterSubset subset) {
    return IntStream.range(0, u.passes().size())
        .<AxisJacobian>mapToObj(
            i -> new NetworkJacobian(u.passes().get(i), u.grid().rule(i), subset.chosen()[i]))
        .toList();
  }

  @Override
  public int size() {
    return chosen.length;
  }

  @Override
  public Matrix matrix(int order, double[][] mix) {
    ForwardPass pass = pass(order);
    Sensitivity back = new Sensitivity(pass, seeds(mix, false), order, false, lowestLayer());
    double[] column = new double[mix[0].length * rule.size()];
    Matrix matrix = Matrix.allocate(column.length, chosen.length);
    List<Connection> connections = Connection.of(network.layers(), chosen);
    // Columns that share an input come together, so that it is spread only once.
    double[][] input = new double[order + 1][column.length];
    Connection previous = null;
    for (Connection weight : Connection.byInput(connections)) {
      if (previous == null || !weight.sharesInputWith(previous)) {
        for (int n = 0; n <= order; n++) {
          back.spread(pass.input(weight.layer(), n, weight.input()), input[n]);
        }
      }
      Vectors.multiply(input[order], back.delta(weight.layer(), 0, weight.neuron()), column);
      if (order == 1) {
        Vectors.addProduct(input[0], back.delta(weight.layer(), 1, weight.neuron()), column);
      }
      matrix.setColumn(weight.column(), column);
      previous = weight;
    }
    return matrix;
  }

  @Override
  public Matrix gram(int order, double[][] mix, Products products) {
    int neurons = network.layers().stream().skip(lowestLayer()).mapToInt(Layer::outputs).sum();
    if (products.throughNd4j() || !NeuronGram.pays(chosen.length, neurons, mix[0].length, order)) {
      return AxisJacobian.super.gram(order, mix, products);
    }
    ForwardPass pass = pass(order);
    Sensitivity back = new Sensitivity(pass, seeds(mix, true), order, true, lowestLayer());
    return new NeuronGram(pass, back, Connection.of(network.layers(), chosen), order).compute();
  }

  @Override
  public double[] pull(int order, double[][] load) {
    ForwardPass pass = pass(order);
    Sensitivity back =
        new Sensitivity(pass, Vectors.times(load, rule.weights()), order, false, lowestLayer());
    double[] result = new double[chosen.length];
    for (Connection weight : Connection.of(network.layers(), chosen)) {
      for (int n = 0; n <= order; n++) {
        result[weight.column()] +=
            Vectors.dot(
                pass.input(weight.layer(), order - n, weight.input()),
                back.delta(weight.layer(), n, weight.neuron()));
      }
    }
    return result;
  }

  @Override
  public int @Nullable [] soleTerms() {
    return lowestLayer() < network.architecture().hidden().size()
        ? null
        : Connection.of(network.layers(), chosen).stream().mapToInt(Connection::neuron).toArray();
  }

  private int lowestLayer() {
    return (int) network.layers().stream().filter(layer -> layer.end() <= chosen[0]).count();
  }

  private ForwardPass pass(int order) {
    ForwardPass pass = known;
    if (pass == null || pass.factors().length <= order) {
      pass = network.evaluate(rule.nodes(), order);
      known = pass;
    }
    return pass;
  }

  private double[][] seeds(double[][] mix, boolean nodeMajor) {
    double[] roots = rule.rootWeights();
    double[][] seeds = new double[mix.length][];
    Arrays.setAll(
        seeds, j -> nodeMajor ? Vectors.outer(roots, mix[j]) : Vectors.outer(mix[j], roots));
    return seeds;
  }
}
