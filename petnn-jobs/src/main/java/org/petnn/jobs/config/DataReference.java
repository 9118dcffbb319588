package org.petnn.jobs.config;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.petnn.core.data.DataFile;

/**
 * Where the data of {@code initial} or {@code exact} came from. The data itself is in the problem.
 *
 * @param file an absolute path or a Hadoop URI
 * @param time of the snapshot that the index picks
 * @param checksum of that snapshot, once known: it tells the same data from other data, wherever
 *     the file has moved
 */
public record DataReference(
    String file,
    @Nullable String array,
    List<Integer> index,
    @Nullable Double every,
    double time,
    DataFile.Places grid,
    @Nullable String checksum)
    implements Serializable {
  DataReference withChecksum(String found) {
    return new DataReference(file, array, index, every, time, grid, found);
  }
}
