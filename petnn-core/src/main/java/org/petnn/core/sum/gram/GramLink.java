package org.petnn.core.sum.gram;

import org.petnn.core.linalg.Matrix;

/**
 * One axis of the Gram system in chain form, whose size is linear in d: G[i, i] = D_i, and G[i, k]
 * = P_i (Q_k E_{k+1} … E_{i−1})ᵀ for i &gt; k.
 *
 * @param diagonal D, m × m, lower triangle
 * @param before P, m × the interface to the earlier axes (empty on the first)
 * @param after Q, m × the interface to the later axes (empty on the last)
 * @param transfer E, the interface before × the interface after
 * @param slice the axis's part of the right-hand side
 */
public record GramLink(
    Matrix diagonal, Matrix before, Matrix after, Matrix transfer, double[] slice)
    implements AutoCloseable {
  /** A view for the chain in reverse order: P and Q change places, and E is transposed. */
  public GramLink reversed() {
    return new GramLink(diagonal, after, before, transfer.transposed(), slice);
  }

  @Override
  public void close() {
    diagonal.close();
    before.close();
    after.close();
    transfer.close();
  }
}
