package io.myolake.agent.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.format.Contents;
import io.myolake.schemas.Reject;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** Reads numbers from any place in a file, through a buffer. Several may share one file. */
final class FileBytes {
  private static final int BUFFER = 1 << 14;
  private static final int MOST_REJECTED = 1 << 20;

  private final FileChannel file;
  private final long size;
  private final ByteBuffer buffer;

  /** Where the buffer's first byte is in the file. */
  private long base;

  /** Reads what a file says of itself. */
  interface Reader {
    Contents read(FileChannel channel) throws IOException;
  }

  FileBytes(FileChannel file, ByteOrder order) throws IOException {
    this(file, order, BUFFER);
  }

  FileBytes(FileChannel file, ByteOrder order, int bufferBytes) throws IOException {
    this.file = file;
    size = file.size();
    buffer = ByteBuffer.allocate(bufferBytes).order(order).limit(0);
  }

  /** Closes the file if the reading fails. Otherwise the contents must. */
  static Contents open(FileChannel channel, Reader reader) throws IOException {
    try {
      return reader.read(channel);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  long position() {
    return base + buffer.position();
  }

  long remaining() {
    return size - position();
  }

  FileBytes at(long position) throws EOFException {
    if (position < 0 || position > size) {
      throw new EOFException();
    }
    if (position >= base && position <= base + buffer.limit()) {
      buffer.position((int) (position - base));
    } else {
      base = position;
      buffer.limit(0);
    }
    return this;
  }

  /** The buffer, with at least that many bytes left in it: a few, as for one number. */
  ByteBuffer next(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      base = position();
      buffer.compact();
      while (buffer.position() < bytes) {
        if (file.read(buffer, base + buffer.position()) < 0) {
          buffer.flip();
          throw new EOFException();
        }
      }
      buffer.flip();
    }
    return buffer;
  }

  int u8() throws IOException {
    return next(1).get() & 0xff;
  }

  int i16() throws IOException {
    return next(2).getShort();
  }

  int u16() throws IOException {
    return i16() & 0xffff;
  }

  /** Always little-endian. */
  int i24() throws IOException {
    ByteBuffer in = next(3);
    return (in.get() & 0xff) | (in.get() & 0xff) << 8 | in.get() << 16;
  }

  /** Reads so many numbers of two or three bytes. */
  void counts(int width, int[] into, int count) throws IOException {
    for (int done = 0; done < count; ) {
      if (width == 3) {
        into[done++] = i24();
        continue;
      }
      ByteBuffer in = next(2);
      int part = Math.min(count - done, in.remaining() / 2);
      int start = in.position();
      for (int i = 0; i < part; i++) {
        into[done + i] = in.getShort(start + 2 * i);
      }
      in.position(start + 2 * part);
      done += part;
    }
  }

  long u32() throws IOException {
    return next(4).getInt() & 0xffffffffL;
  }

  /** The caller keeps {@code count} within a limit of its own. */
  byte[] bytes(long count) throws IOException {
    if (count < 0 || count > remaining()) {
      throw new EOFException();
    }
    byte[] bytes = new byte[(int) count];
    for (int done = 0; done < count; ) {
      int part = Math.min(bytes.length - done, next(1).remaining());
      buffer.get(bytes, done, part);
      done += part;
    }
    return bytes;
  }

  /** A field of text, without its padding. */
  String text(int length) throws IOException {
    return decode(bytes(length)).trim();
  }

  /** As UTF-8 if it is that, else as Latin-1. */
  static String decode(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : new String(bytes, ISO_8859_1);
  }

  /** The bytes from one place up to another as a reject; of many, the first MiB. */
  Reject reject(String place, String reason, long from, long to) throws IOException {
    return new Reject(
        place + ", byte " + from,
        reason,
        ByteBuffer.wrap(at(from).bytes(Math.min(MOST_REJECTED, to - from))));
  }
}
