package io.myolake.agent.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/** Text in any encoding, as the bytes of UTF-8. */
final class Utf8Stream extends InputStream {
  private final Reader reader;
  private final char[] chars = new char[8192];
  private ByteBuffer pending = ByteBuffer.allocate(0);

  Utf8Stream(Reader reader) {
    this.reader = reader;
  }

  @Override
  public int read() throws IOException {
    return fill() ? pending.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] out, int from, int most) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(most, pending.remaining());
    pending.get(out, from, count);
    return count;
  }

  private boolean fill() throws IOException {
    if (!pending.hasRemaining()) {
      int count = reader.read(chars, 0, chars.length - 1);
      if (count < 0) {
        return false;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        count += Math.max(0, reader.read(chars, count, 1));
      }
      pending = UTF_8.encode(CharBuffer.wrap(chars, 0, count));
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
