package org.petnn.core.array;

import java.io.IOException;
import java.io.InputStream;

/** A stretch of a file as a stream, on which skipping costs nothing. */
final class RangeStream extends InputStream {
  private final SeekableInput input;
  private final long end;
  private long position;

  RangeStream(SeekableInput input, long start, long length) throws IOException {
    if (start < 0 || length < 0 || length > input.size() - start) {
      throw ArrayFormatException.cutOff("it ends before the data that it lists");
    }
    this.input = input;
    this.position = start;
    this.end = start + length;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (position == end && length > 0) {
      return -1;
    }
    int count = (int) Math.min(length, end - position);
    input.readFully(position, buffer, offset, count);
    position += count;
    return count;
  }

  @Override
  public long skip(long bytes) {
    long count = Math.max(0, Math.min(bytes, end - position));
    position += count;
    return count;
  }
}
