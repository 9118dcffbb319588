package org.petnn.jobs.comparison.network;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.petnn.core.space.Box;
import org.petnn.core.sum.network.Architecture;
import org.petnn.core.sum.network.Embedding;

/** The kinds of network that the comparison methods use. */
public enum Form {
  /** One dense network of x: an EDNN. */
  DENSE_NETWORK,
  /** One dense network of x and t: a PINN. */
  SPACE_TIME_DENSE_NETWORK,
  /** A tensor neural network with a sub-network for t. */
  SPACE_TIME_TENSOR_NETWORK;

  /** Whether time is an input. It is then the last one. */
  public boolean timed() {
    return this != DENSE_NETWORK;
  }

  /** The network of this form. The window matters only where time is an input. */
  public Ansatz ansatz(Box box, Window window, Architecture architecture, double scale) {
    List<Embedding> embeddings = new ArrayList<>();
    box.axes().forEach(axis -> embeddings.add(Embedding.of(axis)));
    if (timed()) {
      embeddings.add(window);
    }
    if (this != SPACE_TIME_TENSOR_NETWORK) {
      return new DenseNetwork(embeddings, architecture, scale);
    }
    return new ProductNetwork(
        Stream.concat(box.axes().stream(), Stream.of(window.axis())).toList(),
        IntStream.range(0, embeddings.size())
            .mapToObj(
                i -> new DenseNetwork(List.of(embeddings.get(i)), architecture, i == 0 ? scale : 1))
            .toList());
  }
}
