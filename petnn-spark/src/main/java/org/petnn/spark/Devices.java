package org.petnn.spark;

import java.util.List;
import java.util.OptionalInt;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.nd4j.linalg.factory.Nd4j;
import org.petnn.core.linalg.Products;

/** GPUs. Spark only names the device that a task may use; the task has to select it. */
public final class Devices {
  private static final String GPU = "gpu";
  static final String TASK_SHARE = "spark.task.resource.gpu.amount";

  private Devices() {}

  /** On the driver: whether the application asks for GPUs. */
  public static boolean areRequested() {
    return !System.getProperty("spark.executor.resource.gpu.amount", "0").equals("0")
        || !System.getProperty(TASK_SHARE, "0").equals("0");
  }

  /**
   * Points this thread's ND4J at the GPU that Spark gave the running task, if it gave one. Every
   * task that computes calls this first.
   *
   * @throws ClusterException if ND4J cannot use that GPU
   */
  public static void select() {
    List<String> addresses = assigned();
    if (!addresses.isEmpty()) {
      requireSupported(addresses.get(0));
      Nd4j.getAffinityManager().unsafeSetDevice(index(addresses.get(0), cudaDevices()));
    }
    Products.setGpuOnThisThread(!addresses.isEmpty());
  }

  /** To be called before ND4J starts, which it cannot on such a device. */
  static void requireSupported(String address) {
    for (GpuInventory.Gpu gpu : GpuInventory.HERE) {
      if (gpu.index().equals(address) && !gpu.isSupported()) {
        throw new ClusterException(gpu.refusal());
      }
    }
  }

  /** The addresses of the running task's GPUs. */
  static List<String> assigned() {
    TaskContext task = TaskContext.get();
    ResourceInformation gpus = task == null ? null : task.resourcesJMap().get(GPU);
    return gpus == null ? List.of() : List.of(gpus.addresses());
  }

  /** How many GPUs ND4J sees, or nothing if its backend is the CPU. */
  static OptionalInt cudaDevices() {
    return Nd4j.getEnvironment().isCPU()
        ? OptionalInt.empty()
        : OptionalInt.of(Nd4j.getAffinityManager().getNumberOfDevices());
  }

  /** The CUDA device number of a Spark address. */
  static int index(String address, OptionalInt cudaDevices) {
    String given = "Spark gave this task GPU " + address;
    if (cudaDevices.isEmpty()) {
      throw new ClusterException(
          given
              + ", but ND4J found no GPU and runs on the CPU. Build petnn with -Pcuda and check"
              + " nvidia-smi on the workers, or remove the spark.*.resource.gpu settings.");
    }
    int count = cudaDevices.getAsInt();
    if (!address.matches("\\d{1,4}") || Integer.parseInt(address) >= count) {
      throw new ClusterException(
          given
              + ", but CUDA numbers its devices 0 to "
              + (count - 1)
              + ". Make the discovery script print those numbers, as conf/discover-gpus.sh does.");
    }
    return Integer.parseInt(address);
  }
}
