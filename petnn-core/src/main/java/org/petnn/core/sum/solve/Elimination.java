package org.petnn.core.sum.solve;

import java.util.ArrayList;
import java.util.List;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Triangles;
import org.petnn.core.sum.gram.Chain;

/**
 * Block Cholesky of one half of a chain, from its outer end inwards. A single matrix S is carried:
 *
 * <pre>T = P S;   L Lᵀ = D + λI − T Pᵀ;   W = L⁻¹ (Q − T E);   S ← Eᵀ S E + WᵀW</pre>
 *
 * <p>From the last axis backwards, P and Q change places and E is transposed.
 */
final class Elimination implements AutoCloseable {
  private final Chain chain;
  private final int[] axes;
  private final boolean ascending;
  private final List<Matrix> roots = new ArrayList<>();

  /** Wᵀ of each axis: BLAS divides from the right faster than from the left. */
  private final List<Matrix> couplings = new ArrayList<>();

  private Matrix carried = Matrix.allocate(0, 0);

  Elimination(Chain chain, int[] axes, boolean ascending) {
    this.chain = chain;
    this.axes = axes;
    this.ascending = ascending;
  }

  /** Returns false if a block is not positive definite. */
  boolean factor(double damping) {
    for (int axis : axes) {
      Matrix in = incoming(axis);
      Matrix transfer = transfer(axis);
      Matrix root = chain.links().get(axis).diagonal().copy();
      Matrix coupling = outgoing(axis).transposed().copy();
      roots.add(root);
      couplings.add(coupling);
      try (Matrix t = Matrix.allocate(in.rows(), in.columns());
          Matrix moved = Matrix.allocate(transfer.rows(), transfer.columns())) {
        Blas.multiply(in, carried, t);
        Triangles.addLower(-1, t, in.transposed(), root);
        root.addToDiagonal(damping);
        if (!Triangles.cholesky(root)) {
          return false;
        }
        Blas.multiplyAdd(-1, transfer.transposed(), t.transposed(), 1, coupling);
        Triangles.divideByTranspose(coupling, root);
        Blas.multiply(carried, transfer, moved);
        carried.close();
        carried = Matrix.allocate(coupling.rows(), coupling.rows());
        Blas.addSquare(1, coupling, 0, carried);
        Triangles.addLower(1, transfer.transposed(), moved, carried);
        carried.mirrorLower();
      }
    }
    return true;
  }

  /** S after the last axis of this half. */
  Matrix carried() {
    return carried;
  }

  /** z = L⁻¹ (b − P f) and f ← Eᵀ f + Wᵀ z. Stores z and returns the last f, as a new matrix. */
  Matrix forward(double[][] b, double[][] solution) {
    Matrix f = Matrix.allocate(0, 1);
    for (int n = 0; n < axes.length; n++) {
      try (Matrix previous = f;
          Matrix z = Matrix.ofColumns(b[axes[n]])) {
        Blas.multiplyAdd(-1, incoming(axes[n]), previous, 1, z);
        Blas.divideLeft(roots.get(n), z);
        f = Matrix.allocate(couplings.get(n).rows(), 1);
        Blas.multiply(couplings.get(n), z, f);
        Blas.multiplyAdd(1, transfer(axes[n]).transposed(), previous, 1, f);
        solution[axes[n]] = z.toArray();
      }
    }
    return f;
  }

  /** γ = L⁻ᵀ (z − W g) and g ← E g + Pᵀ γ, where the first g comes from the other half. */
  void backward(Matrix fromOtherHalf, double[][] solution) {
    Matrix g = fromOtherHalf.copy();
    for (int n = axes.length - 1; n >= 0; n--) {
      try (Matrix previous = g;
          Matrix x = Matrix.ofColumns(solution[axes[n]])) {
        Blas.multiplyAdd(-1, couplings.get(n).transposed(), previous, 1, x);
        Blas.divideLeft(roots.get(n).transposed(), x);
        g = Matrix.allocate(incoming(axes[n]).columns(), 1);
        Blas.multiply(incoming(axes[n]).transposed(), x, g);
        Blas.multiplyAdd(1, transfer(axes[n]), previous, 1, g);
        solution[axes[n]] = x.toArray();
      }
    }
    g.close();
  }

  @Override
  public void close() {
    roots.forEach(Matrix::close);
    couplings.forEach(Matrix::close);
    carried.close();
  }

  private Matrix incoming(int axis) {
    return ascending ? chain.links().get(axis).before() : chain.links().get(axis).after();
  }

  private Matrix outgoing(int axis) {
    return ascending ? chain.links().get(axis).after() : chain.links().get(axis).before();
  }

  private Matrix transfer(int axis) {
    return ascending ? chain.transfers().get(axis) : chain.transfers().get(axis).transposed();
  }
}
