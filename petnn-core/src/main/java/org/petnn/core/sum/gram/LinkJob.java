package org.petnn.core.sum.gram;

import java.util.List;
import org.petnn.core.linalg.Blas;
import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Products;
import org.petnn.core.run.Job;

/**
 * Computes the {@link Link} of one axis. With several forms, their interfaces stand side by side.
 *
 * @param frames one for each form
 */
record LinkJob(AxisWork axis, List<Frame> frames, boolean first, boolean last)
    implements Job<Link> {
  @Override
  public Link run() {
    int size = axis.jacobian().size();
    Matrix before = Matrix.allocate(size, beforeSize());
    Matrix after = Matrix.allocate(size, afterSize());
    int beforeStart = 0;
    int afterStart = 0;
    for (int form = 0; form < frames.size() && !(first && last); form++) {
      Frame frame = frames.get(form);
      try (Matrix basis = Matrix.ofColumns(frame.basis());
          Matrix z = axis.against(form, basis, Products.FASTEST)) {
        if (!first) {
          writeBefore(frame, z, before.columnRange(beforeStart, frame.before()));
        }
        if (!last) {
          writeAfter(frame, z, after.columnRange(afterStart, frame.after()));
        }
      }
      beforeStart += frame.before();
      afterStart += frame.after();
    }
    Matrix diagonal = axis.diagonal(frames.stream().map(Frame::root).toList(), Products.FASTEST);
    return new Link(diagonal, before, after, axis.slice());
  }

  /** E as a new matrix. It does not depend on the Jacobian, so it need not be shipped. */
  Matrix transfer() {
    if (first || last) {
      return Matrix.allocate(beforeSize(), afterSize());
    }
    Matrix transfer = Matrix.zeros(beforeSize(), afterSize());
    int row = 0;
    int column = 0;
    for (Frame frame : frames) {
      frame.writeTransfer(transfer.block(row, column, frame.before(), frame.after()));
      row += frame.before();
      column += frame.after();
    }
    return transfer;
  }

  private int beforeSize() {
    return first ? 0 : frames.stream().mapToInt(Frame::before).sum();
  }

  private int afterSize() {
    return last ? 0 : frames.stream().mapToInt(Frame::after).sum();
  }

  /** P[s, (a, b)] = Σ_j left[a, j] · absorbed[s, b, j]. */
  private static void writeBefore(Frame frame, Matrix z, Matrix target) {
    int size = z.columns();
    int outer = frame.left().outer();
    try (Matrix absorbed = absorb(frame.right(), z);
        Matrix left = Matrix.ofColumns(frame.left().terms())) {
      for (int b = 0; b < frame.right().inner(); b++) {
        Matrix rows = absorbed.block(b * size, 0, size, left.columns());
        Blas.multiply(rows, left.transposed(), target.columnRange(b * outer, outer));
      }
    }
  }

  /** Q[s, (a′, b′)] = Σ_j absorbed[s, a′, j] · right[b′, j]. */
  private static void writeAfter(Frame frame, Matrix z, Matrix target) {
    try (Matrix absorbed = absorb(frame.left(), z);
        Matrix right = Matrix.ofColumns(frame.right().terms())) {
      Blas.multiply(absorbed, right.transposed(), target.reshaped(absorbed.rows(), right.rows()));
    }
  }

  /** [(s, inner), j] = Σ_{t, outer} Z[t, j, s] · terms[outer, j] · core[outer, t, inner]. */
  private static Matrix absorb(Frame.Side side, Matrix z) {
    int size = z.columns();
    int rank = side.terms().length;
    int functions = z.rows() / rank;
    Matrix result = Matrix.allocate(size * side.inner(), rank);
    try (Matrix core = Matrix.ofColumns(side.core());
        Matrix terms = Matrix.ofColumns(side.terms());
        Matrix mixed = Matrix.allocate(functions * side.inner(), rank)) {
      Blas.multiply(core.reshaped(side.outer(), mixed.rows()).transposed(), terms, mixed);
      for (int j = 0; j < rank; j++) {
        Blas.multiply(
            z.block(j * functions, 0, functions, size).transposed(),
            mixed.columnRange(j, 1).reshaped(functions, side.inner()),
            result.columnRange(j, 1).reshaped(size, side.inner()));
      }
    }
    return result;
  }
}
