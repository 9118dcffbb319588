package org.petnn.core.sum.gram;

import java.util.List;
import java.util.stream.IntStream;
import org.petnn.core.field.Factors;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.run.Workers;

/**
 * The Gram system in a form whose size is linear in d.
 *
 * @param transfers E of each axis: its interface before × its interface after
 */
public record Chain(List<Link> links, List<Matrix> transfers) implements AutoCloseable {
  public static Chain assemble(
      Factors u, InnerProduct inner, List<AxisWork> axes, Workers workers) {
    int d = axes.size();
    List<List<Frame>> frames =
        inner.forms().stream().map(f -> Frame.of(u.of(f), u.grid(), workers.threads())).toList();
    List<LinkJob> jobs =
        IntStream.range(0, d)
            .mapToObj(
                i ->
                    new LinkJob(
                        axes.get(i),
                        frames.stream().map(form -> form.get(i)).toList(),
                        i == 0,
                        i == d - 1))
            .toList();
    return new Chain(workers.run(jobs), workers.threads().map(d, i -> jobs.get(i).transfer()));
  }

  /** [axis][s]. */
  public double[][] rightHandSide() {
    return links.stream().map(Link::slice).toArray(double[][]::new);
  }

  @Override
  public void close() {
    links.forEach(Link::close);
    transfers.forEach(Matrix::close);
  }
}
