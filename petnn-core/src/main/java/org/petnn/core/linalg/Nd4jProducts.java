package org.petnn.core.linalg;

import java.util.HashMap;
import java.util.Map;
import org.bytedeco.javacpp.Pointer;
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
  private static final int KEPT_ARRAYS = 24;
  private static final ThreadLocal<Map<Slot, INDArray>> ARRAYS =
      ThreadLocal.withInitial(HashMap::new);

  static {
    Nd4j.setDefaultDataTypes(DataType.DOUBLE, DataType.DOUBLE);
    // Starts the BLAS wrapper, which sets its own thread count.
    Nd4j.factory().blas();
    Blas.useOneThread();
  }

  private Nd4jProducts() {}

  /** C = Aᵀ B for matrices that are not views. */
  static void innerProducts(Matrix a, Matrix b, Matrix c) {
    Map<Slot, INDArray> arrays = ARRAYS.get();
    if (arrays.size() > KEPT_ARRAYS) {
      arrays.values().forEach(INDArray::close);
      arrays.clear();
    }
    INDArray left = upload(array(0, a), a);
    INDArray right = a.equals(b) ? left : upload(array(1, b), b);
    INDArray product = array(2, c);
    Nd4j.gemm(left, right, product, true, false, 1, 0);
    Nd4j.getExecutioner().commit();
    Nd4j.getAffinityManager().ensureLocation(product, AffinityManager.Location.HOST);
    Pointer.memcpy(c.pointer(), product.data().addressPointer(), product.length() * Double.BYTES);
  }

  private static INDArray array(int operand, Matrix like) {
    int device = Nd4j.getAffinityManager().getDeviceForCurrentThread();
    return ARRAYS
        .get()
        .computeIfAbsent(
            new Slot(device, operand, like.rows(), like.columns()),
            slot -> Nd4j.create(DataType.DOUBLE, new long[] {slot.rows, slot.columns}, 'f'));
  }

  private static INDArray upload(INDArray array, Matrix from) {
    Nd4j.getAffinityManager().ensureLocation(array, AffinityManager.Location.HOST);
    Pointer.memcpy(array.data().addressPointer(), from.pointer(), array.length() * Double.BYTES);
    Nd4j.getAffinityManager().tagLocation(array, AffinityManager.Location.HOST);
    return array;
  }

  private record Slot(int device, int operand, int rows, int columns) {}
}
