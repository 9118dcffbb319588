package org.petnn.core.linalg;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.bytedeco.javacpp.Pointer;
import org.nd4j.common.config.ND4JClassLoading;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.concurrency.AffinityManager;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Large products on ND4J's backend: the thread's GPU with the CUDA backend, and BLAS otherwise.
 *
 * <p>ND4J frees native memory only after a garbage collection, so each thread keeps its arrays and
 * uses them again.
 */
public final class Nd4jProducts {
  private static final int KEPT_ARRAYS = 96;
  private static final LongAdder FLOPS = new LongAdder();
  private static final ThreadLocal<Map<Slot, INDArray>> ARRAYS =
      ThreadLocal.withInitial(HashMap::new);

  static {
    // ND4J would look for its backend with the context class loader of whichever thread came first.
    ND4JClassLoading.setNd4jClassloaderFromClass(Nd4jProducts.class);
    Nd4j.setDefaultDataTypes(DataType.DOUBLE, DataType.DOUBLE);
    // Starts the BLAS wrapper, which sets its own thread count.
    Nd4j.factory().blas();
    Blas.useOneThread();
  }

  private Nd4jProducts() {}

  /** The flops of all products so far, on any thread. */
  public static long flops() {
    return FLOPS.sum();
  }

  /** C = α A B + β C. */
  static void multiplyAdd(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
    Map<Slot, INDArray> arrays = ARRAYS.get();
    if (arrays.size() > KEPT_ARRAYS) {
      arrays.values().forEach(INDArray::close);
      arrays.clear();
    }
    INDArray left = upload(0, a);
    INDArray right = a.sharesEntriesWith(b) ? left : upload(1, b);
    INDArray product = beta == 0 ? array(2, c.plain()) : upload(2, c.plain());
    Nd4j.gemm(left, right, product, a.isTransposed(), b.isTransposed(), alpha, beta);
    Nd4j.getExecutioner().commit();
    Nd4j.getAffinityManager().ensureLocation(product, AffinityManager.Location.HOST);
    copy(product.data().addressPointer().address(), c.rows(), c.pointer().address(), c.stride(), c);
    FLOPS.add(2L * c.rows() * c.columns() * a.columns());
  }

  private static INDArray array(int operand, Matrix like) {
    int device = Nd4j.getAffinityManager().getDeviceForCurrentThread();
    return ARRAYS
        .get()
        .computeIfAbsent(
            new Slot(device, operand, like.rows(), like.columns()),
            slot -> Nd4j.create(DataType.DOUBLE, new long[] {slot.rows, slot.columns}, 'f'));
  }

  /** The matrix as it is stored: gemm is told whether to transpose it. */
  private static INDArray upload(int operand, Matrix matrix) {
    Matrix stored = matrix.isTransposed() ? matrix.transposed() : matrix;
    INDArray array = array(operand, stored);
    Nd4j.getAffinityManager().ensureLocation(array, AffinityManager.Location.HOST);
    copy(
        stored.pointer().address(),
        stored.stride(),
        array.data().addressPointer().address(),
        stored.rows(),
        stored);
    Nd4j.getAffinityManager().tagLocation(array, AffinityManager.Location.HOST);
    return array;
  }

  private static void copy(long from, int fromStride, long to, int toStride, Matrix shape) {
    boolean contiguous = fromStride == shape.rows() && toStride == shape.rows();
    long bytes = (long) Double.BYTES * shape.rows() * (contiguous ? shape.columns() : 1);
    for (long column = 0; column < (contiguous ? 1 : shape.columns()); column++) {
      Pointer.memcpy(
          NativeMemory.at(to + Double.BYTES * column * toStride),
          NativeMemory.at(from + Double.BYTES * column * fromStride),
          bytes);
    }
  }

  private record Slot(int device, int operand, int rows, int columns) {}
}
