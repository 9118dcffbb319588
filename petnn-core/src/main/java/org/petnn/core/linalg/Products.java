package org.petnn.core.linalg;

/** Who computes the large products of a Gram block. */
public enum Products {
  /** ND4J, on whichever backend it has. */
  ND4J,

  /** ND4J on a thread that was given a GPU, and otherwise OpenBLAS without ND4J's overhead. */
  FASTEST;

  private static final ThreadLocal<Boolean> HAS_GPU = ThreadLocal.withInitial(() -> false);

  /** Says whether the calling thread has selected a GPU. */
  public static void setGpuOnThisThread(boolean selected) {
    HAS_GPU.set(selected);
  }

  /** Whether the products of the calling thread go through ND4J. */
  public boolean throughNd4j() {
    return this == ND4J || HAS_GPU.get();
  }

  /** A new matrix Aᵀ B. */
  public Matrix inner(Matrix a, Matrix b) {
    Matrix product = Matrix.allocate(a.columns(), b.columns());
    if (throughNd4j()) {
      Nd4jProducts.innerProducts(a, b, product);
    } else {
      Blas.multiply(a.transposed(), b, product);
    }
    return product;
  }

  /** A new matrix whose lower triangle is that of Aᵀ A. */
  public Matrix gram(Matrix a) {
    if (throughNd4j()) {
      return inner(a, a);
    }
    Matrix product = Matrix.allocate(a.columns(), a.columns());
    Blas.addSquare(1, a.transposed(), 0, product);
    return product;
  }
}
