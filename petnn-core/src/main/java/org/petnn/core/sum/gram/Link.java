package org.petnn.core.sum.gram;

import java.io.Serializable;
import org.petnn.core.linalg.Matrix;

/**
 * One axis of the Gram system in chain form: G[i, i] = D_i, and G[i, k] = P_i (Q_k E_{k+1} …
 * E_{i−1})ᵀ for i &gt; k.
 *
 * @param diagonal D, m × m, lower triangle
 * @param before P, m × the interface to the earlier axes (empty on the first)
 * @param after Q, m × the interface to the later axes (empty on the last)
 * @param slice the axis's part of the right-hand side
 */
public record Link(Matrix diagonal, Matrix before, Matrix after, double[] slice)
    implements Serializable, AutoCloseable {
  @Override
  public void close() {
    diagonal.close();
    before.close();
    after.close();
  }
}
