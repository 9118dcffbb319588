package org.petnn.jobs.eval;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.petnn.jobs.config.BadInputException;

/** A file that appears whole or not at all: it is written beside its place, and then moved. */
final class OutputFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path target;
  private final Path draft;
  private final FileChannel channel;
  private final OutputStream stream;

  OutputFile(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + " is a folder.", "Give --out the name of a file.");
    }
    this.target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
    Path folder = Objects.requireNonNull(target.getParent());
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    this.draft = folder.resolve(".petnn-" + unique + ".part");
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      this.channel = FileChannel.open(draft, CREATE_NEW, WRITE);
    } catch (FileSystemException e) {
      throw new BadInputException(
          "No file can be made in " + folder + ".",
          "Give --out a place in a folder that you may write to.");
    }
    draft.toFile().deleteOnExit();
    this.stream = new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES);
  }

  OutputStream stream() {
    return stream;
  }

  /** Replaces the first bytes, for a header that was not known at the start. */
  void rewriteFront(byte[] bytes) throws IOException {
    stream.flush();
    ByteBuffer front = ByteBuffer.wrap(bytes);
    while (front.hasRemaining()) {
      channel.write(front, front.position());
    }
  }

  /** Puts the finished file in its place. */
  void commit() throws IOException {
    stream.close();
    Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(draft);
  }
}
