package io.myolake.lakehouse.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import org.apache.iceberg.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The CRC-32C of a data file's name and of all its other bytes. Parquet's own checksums leave out
 * the footer and the pages' headers. It stands in the four bytes before the footer, where no reader
 * of Parquet looks, the highest first.
 */
final class FileChecksum {
  /** A file ends with the length of its footer, and with PAR1. */
  static final int TAIL = 8;

  private FileChecksum() {}

  private static CRC32C begin(String location) {
    CRC32C checksum = new CRC32C();
    checksum.update(WarehouseIo.name(location).getBytes(UTF_8));
    return checksum;
  }

  /** Where the footer begins, as the file says; that may be anywhere if it is damaged. */
  static long footer(SeekableInputStream in, long length) throws IOException {
    in.seek(length - TAIL);
    return length
        - TAIL
        - Integer.toUnsignedLong(Integer.reverseBytes(new DataInputStream(in).readInt()));
  }

  /** Reads a file through. */
  static boolean holds(String location, SeekableInputStream in, long length) throws IOException {
    long place = footer(in, length) - Integer.BYTES;
    if (place < 0) {
      return false;
    }
    in.seek(0);
    DataInputStream bytes = new DataInputStream(in);
    CRC32C checksum = begin(location);
    update(checksum, bytes, place);
    int stored = bytes.readInt();
    update(checksum, bytes, length - place - Integer.BYTES);
    return stored == (int) checksum.getValue();
  }

  private static void update(CRC32C checksum, DataInputStream in, long count) throws IOException {
    byte[] buffer = new byte[(int) Math.min(count, 1 << 18)];
    for (long left = count; left > 0; left -= buffer.length) {
      int size = (int) Math.min(left, buffer.length);
      in.readFully(buffer, 0, size);
      checksum.update(buffer, 0, size);
    }
  }

  /** Puts the checksum into a file as that is written. */
  static final class Output extends OutputStream {
    private final OutputStream out;
    private final CRC32C checksum;
    private @Nullable ByteArrayOutputStream held;
    private long position;

    Output(String location, OutputStream out) {
      this.out = out;
      checksum = begin(location);
    }

    long position() {
      return position;
    }

    @Override
    public void write(int b) throws IOException {
      (held == null ? out : held).write(b);
      checksum.update(b);
      position++;
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      (held == null ? out : held).write(bytes, from, count);
      checksum.update(bytes, from, count);
      position += count;
    }

    /** Comes before the footer is written. */
    void holdBack() {
      held = new ByteArrayOutputStream();
    }

    /** Comes after that. It closes the file, and gives its length. */
    long finish() throws IOException {
      byte[] end = requireNonNull(held).toByteArray();
      int footer =
          end.length
              - TAIL
              - ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getInt(end.length - TAIL);
      out.write(end, 0, footer);
      out.write(ByteBuffer.allocate(Integer.BYTES).putInt((int) checksum.getValue()).array());
      out.write(end, footer, end.length - footer);
      out.close();
      return position + Integer.BYTES;
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
