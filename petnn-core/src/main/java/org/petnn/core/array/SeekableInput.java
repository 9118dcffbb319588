package org.petnn.core.array;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A file that can be read at any position, on any file system. */
public interface SeekableInput extends Closeable {
  long size() throws IOException;

  /** Reads exactly {@code length} bytes, as Hadoop's method of the same name does. */
  void readFully(long position, byte[] buffer, int offset, int length) throws IOException;

  static SeekableInput of(byte[] bytes) {
    return new SeekableInput() {
      @Override
      public long size() {
        return bytes.length;
      }

      @Override
      public void readFully(long position, byte[] buffer, int offset, int length) {
        System.arraycopy(bytes, Math.toIntExact(position), buffer, offset, length);
      }

      @Override
      public void close() {}
    };
  }

  static SeekableInput of(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file);
    return new SeekableInput() {
      @Override
      public long size() throws IOException {
        return channel.size();
      }

      @Override
      public void readFully(long position, byte[] buffer, int offset, int length)
          throws IOException {
        ByteBuffer target = ByteBuffer.wrap(buffer, offset, length);
        while (target.hasRemaining()) {
          if (channel.read(target, position + target.position() - offset) < 0) {
            throw new EOFException(file + " became shorter while it was read");
          }
        }
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }
}
