package org.petnn.core.sum.solve;

import java.io.Serializable;
import org.petnn.core.linalg.Matrix;

/**
 * A factored run of axes as its neighbours see it. With A its own damped block, and P, Q and E its
 * links' carried to its two ends,
 *
 * <pre>S = Qᵀ A⁻¹ Q,   J = Pᵀ A⁻¹ P,   F = Eᵀ − Qᵀ A⁻¹ P.</pre>
 *
 * <p>If it passes on l and r when it stands alone, and its neighbours pass it α from the left and β
 * from the right, it passes on l − J α + Fᵀ β and r + F α − S β. At an end of the chain the
 * interface has size 0.
 */
record Coupling(Matrix s, Matrix j, Matrix f) implements Serializable, AutoCloseable {
  /** The vectors at the two ends of a run of axes: l and r, or α and β. */
  record Ends(double[] left, double[] right) implements Serializable {
    Ends reversed() {
      return new Ends(right, left);
    }
  }

  @Override
  public void close() {
    s.close();
    j.close();
    f.close();
  }

  private Object writeReplace() {
    return new Packed(s.lowerTriangle(), j.lowerTriangle(), f);
  }

  /** S and J are symmetric, so half of each travels. */
  private record Packed(double[] s, double[] j, Matrix f) implements Serializable {
    private Object readResolve() {
      return new Coupling(Matrix.symmetric(f.rows(), s), Matrix.symmetric(f.columns(), j), f);
    }
  }
}
