package io.myolake.agent.spool;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.schemas.Limits;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** One file of the spool, open for reading. */
final class SpoolFile implements Closeable {
  /** That of a file in which one recording follows another. */
  static final int VERSION = 1;

  /**
   * That of a gateway's, in which recordings run side by side. Each file begins with a frame of all
   * that are open.
   */
  static final int SHARED_VERSION = 2;

  static final int HEADER = 16;
  static final int RECORD_HEADER = 16;

  private static final long MAGIC = ByteBuffer.wrap("MYOSPOOL".getBytes(UTF_8)).getLong();
  private static final int MARK = 0xF7_4D_59_1E;
  private static final int WINDOW = 1 << 16;
  private static final int MOST_DAMAGE_KEPT = 1 << 20;

  private final FileChannel file;

  /** Whether its recordings may run side by side, as they may if its header is damaged. */
  final boolean shared;

  /**
   * A frame, or else a run of bytes that holds none.
   *
   * @param bytes of a long damaged run, only its start
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  record Entry(boolean intact, byte[] bytes, long start, long end) {}

  /** A damaged header does not stop the reading, since each record has checksums of its own. */
  SpoolFile(Path path) throws IOException {
    file = FileChannel.open(path);
    ByteBuffer header = file.size() < HEADER ? header(VERSION) : read(0, HEADER);
    int version = header.getInt(Long.BYTES);
    shared = !header.equals(header(VERSION));
    if (version > SHARED_VERSION && header.equals(header(version))) {
      file.close();
      throw new IOException(
          "Cannot open "
              + path
              + " of version "
              + version
              + ": this Myolake reads spools up to version "
              + SHARED_VERSION
              + ". Upgrade it");
    }
  }

  static ByteBuffer header(int version) {
    ByteBuffer header = ByteBuffer.allocate(HEADER).putLong(MAGIC).putInt(version);
    return header.putInt(checksum(header.slice(0, HEADER - Integer.BYTES))).flip();
  }

  /** A frame as the record for one place in a file. */
  static ByteBuffer record(byte[] frame, long offset) {
    return ByteBuffer.allocate(RECORD_HEADER + frame.length)
        .putInt(MARK)
        .putInt(frame.length)
        .putInt(placed(frame.length, offset))
        .putInt(checksum(ByteBuffer.wrap(frame)))
        .put(frame)
        .flip();
  }

  /** With the offset in it, a copy of a record inside some frame's samples is not taken for one. */
  private static int placed(int length, long offset) {
    return checksum(
        ByteBuffer.allocate(Integer.BYTES + Long.BYTES).putInt(length).putLong(offset).flip());
  }

  static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  long size() throws IOException {
    return file.size();
  }

  /** What begins at an offset before {@code end}. */
  Entry next(long offset, long end) throws IOException {
    Entry frame = frameAt(offset, end);
    if (frame != null) {
      return frame;
    }
    long found = end;
    for (long from = offset + 1;
        found == end && from + RECORD_HEADER <= end;
        from += WINDOW - Integer.BYTES) {
      ByteBuffer window = read(from, (int) Math.min(WINDOW, end - from));
      for (int i = 0; found == end && i + Integer.BYTES <= window.limit(); i++) {
        found = window.getInt(i) == MARK && frameAt(from + i, end) != null ? from + i : end;
      }
    }
    byte[] damage = new byte[(int) Math.min(MOST_DAMAGE_KEPT, found - offset)];
    fill(ByteBuffer.wrap(damage), offset);
    return new Entry(false, damage, offset, found);
  }

  private @Nullable Entry frameAt(long offset, long end) throws IOException {
    if (offset + RECORD_HEADER > end) {
      return null;
    }
    ByteBuffer header = read(offset, RECORD_HEADER);
    int length = header.getInt(4);
    if (header.getInt(0) != MARK
        || header.getInt(8) != placed(length, offset)
        || length < 0
        || length > Math.min(Limits.FRAME_BYTES, end - offset - RECORD_HEADER)) {
      return null;
    }
    byte[] frame = new byte[length];
    fill(ByteBuffer.wrap(frame), offset + RECORD_HEADER);
    return checksum(ByteBuffer.wrap(frame)) == header.getInt(12)
        ? new Entry(true, frame, offset, offset + RECORD_HEADER + length)
        : null;
  }

  private ByteBuffer read(long offset, int length) throws IOException {
    return fill(ByteBuffer.allocate(length), offset);
  }

  private ByteBuffer fill(ByteBuffer bytes, long offset) throws IOException {
    while (bytes.hasRemaining()) {
      if (file.read(bytes, offset + bytes.position()) < 0) {
        throw new EOFException("a file of the spool has shrunk");
      }
    }
    return bytes.flip();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
