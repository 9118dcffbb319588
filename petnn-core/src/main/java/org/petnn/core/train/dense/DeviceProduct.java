package org.petnn.core.train.dense;

import org.petnn.core.linalg.Matrix;
import org.petnn.core.linalg.Products;

/** A large product through ND4J, on a thread that was given a GPU. */
final class DeviceProduct {
  /** Below this many multiplications the call and the transfers cost more than BLAS. */
  private static final double LEAST_WORK = 4e6;

  private DeviceProduct() {}

  static boolean pays(int m, int n, int k) {
    return (double) m * n * k >= LEAST_WORK && Products.FASTEST.throughNd4j();
  }

  /** A B. ND4J has no complex type, so a complex product is four real ones. */
  static Dense of(Dense a, Dense b) {
    if (a.complex()) {
      Dense re = of(a.part(false), b.part(false)).plus(-1, of(a.part(true), b.part(true)));
      Dense im = of(a.part(false), b.part(true)).plus(1, of(a.part(true), b.part(false)));
      return re.plus(1, im.times(0, 1));
    }
    Dense turned = a.transposed();
    try (Matrix left = Matrix.of(turned.rows(), turned.columns(), turned.data());
        Matrix right = Matrix.of(b.rows(), b.columns(), b.data());
        Matrix product = Products.FASTEST.inner(left, right)) {
      return new Dense(a.rows(), b.columns(), false, product.toArray());
    }
  }
}
