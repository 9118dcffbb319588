package org.petnn.core.linalg;

import java.util.ArrayList;
import java.util.List;

/** Matrices that are closed together. For one thread. */
public final class Scratch implements AutoCloseable {
  private final List<Matrix> matrices = new ArrayList<>();

  /** A matrix with arbitrary content. */
  public Matrix matrix(int rows, int columns) {
    return keep(Matrix.allocate(rows, columns));
  }

  public Matrix keep(Matrix matrix) {
    matrices.add(matrix);
    return matrix;
  }

  @Override
  public void close() {
    matrices.forEach(Matrix::close);
    matrices.clear();
  }
}
