package org.petnn.jobs.config;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.petnn.core.array.SeekableInput;
import org.petnn.core.data.DataFile;
import org.petnn.core.field.Field;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Source;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.spark.storage.Folder;

/** The data files that a problem file names. Its variants in a sweep share what has been read. */
final class DataFiles {
  /** Stands for data that was deliberately not read. */
  static final Source UNREAD = new Unread();

  private record Request(String key, DataReference reference, Box box, double end) {}

  private final String problemFile;
  private final Map<Request, Source> read = new ConcurrentHashMap<>();

  DataFiles(String problemFile) {
    this.problemFile = problemFile;
  }

  /** What stands under {@code initial} or {@code exact}, if that is not a formula. */
  Optional<DataReference> reference(KeyValues values, String key) {
    if (values.names(key).isEmpty()) {
      return Optional.empty();
    }
    KeyValue file = values.required(key + ".file", "field.npy");
    if (values.optional(key).isPresent()) {
      throw file.error(key + " is a formula as well.", "Keep the formula or the file.");
    }
    Optional<KeyValue> every = values.optional(key + ".every");
    Optional<KeyValue> time = values.optional(key + ".time");
    if (key.equals("exact") && every.isEmpty() && time.isEmpty()) {
      throw file.error(
          "The times of the data are not given.",
          "Add 'every', the time between snapshots, or 'time', the time of a single one.");
    } else if (time.isPresent() && time.get().number() < 0) {
      throw time.get().expected("a time of at least 0", "A run starts at t = 0.");
    }
    return Optional.of(
        new DataReference(
            absolute(file.text(), file.value().location().line() == 0),
            values.optional(key + ".array").map(KeyValue::text).orElse(null),
            values.optional(key + ".index").map(DataFiles::index).orElse(List.of()),
            every.map(KeyValue::positive).orElse(null),
            time.map(KeyValue::number).orElse(0.0)));
  }

  /** Reads the snapshots up to the end, and no others. */
  Source read(String key, DataReference reference, Box box, double end) {
    return read.computeIfAbsent(new Request(key, reference, box, end), DataFiles::snapshots);
  }

  private static Source snapshots(Request request) {
    DataReference data = request.reference();
    String key = request.key() + ".file";
    try (SeekableInput input = Folder.openFile(data.file())) {
      return new DataFile(
              request.key(), data.file(), data.array(), data.index(), data.every(), data.time())
          .read(input, request.box(), request.end());
    } catch (IOException e) {
      boolean absent = e instanceof FileNotFoundException && !new File(data.file()).exists();
      throw new InvalidProblemException(
          key,
          absent
              ? "There is no file " + data.file() + "."
              : data.file() + " cannot be read: " + e.getMessage() + ".",
          "Give the path of a .npy or .npz file, from the problem file's folder.");
    }
  }

  private static List<Integer> index(KeyValue index) {
    return index.looseItems("[3, 10]").stream()
        .map(item -> item.whole(0, Integer.MAX_VALUE))
        .toList();
  }

  /** A path typed on the command line may also start from the working directory. */
  private String absolute(String file, boolean fromCommandLine) {
    if (Folder.isUri(file)) {
      return file;
    } else if (new File(file).isAbsolute() || file.startsWith("~/")) {
      return Folder.at(file).toString();
    }
    String beside = problemFile.substring(0, problemFile.lastIndexOf('/') + 1) + file;
    boolean here = fromCommandLine && !new File(beside).exists() && new File(file).exists();
    return Folder.at(here ? file : beside).toString();
  }

  private record Unread() implements Source.Snapshots {
    @Override
    public Grid grid() {
      throw new IllegalStateException("The data file was not read");
    }

    @Override
    public Optional<Field> at(double t) {
      return Optional.of(first(grid()));
    }

    @Override
    public Field first(Grid grid) {
      throw new IllegalStateException("The data file was not read");
    }
  }
}
