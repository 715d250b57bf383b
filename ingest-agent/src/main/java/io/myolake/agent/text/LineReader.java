package io.myolake.agent.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text file as bytes, streamed. Gzip, byte-order marks and UTF-16 are recognised by
 * content; a line ends with LF, CR LF or CR.
 */
final class LineReader implements Closeable {
  /** The longest line. The rest of a longer one is passed over, and {@link #isCut} says so. */
  static final int LIMIT = 1 << 20;

  private static final int BUFFER = 1 << 16;

  private final InputStream in;
  private final byte[] buffer = new byte[BUFFER];
  private int position;
  private int end;
  private boolean afterReturn;
  private byte[] line = new byte[256];
  private int length;
  private long number;
  private boolean cut;

  private LineReader(InputStream in) {
    this.in = in;
  }

  /**
   * Opens a file. Unless it is marked, or an encoding is given, its bytes are taken as they are.
   */
  static LineReader open(Path file, @Nullable Charset encoding) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException("not a regular file");
    }
    InputStream raw = Files.newInputStream(file);
    try {
      InputStream in = new BufferedInputStream(raw);
      if (starts(peek(in), 0x1f, 0x8b)) {
        in = new BufferedInputStream(new GZIPInputStream(in, BUFFER));
      }
      Charset marked = marked(in);
      Charset charset = marked == null ? encoding : marked;
      return new LineReader(
          charset == null || charset.equals(UTF_8)
              ? in
              : new Utf8Stream(new InputStreamReader(in, charset)));
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  private static @Nullable Charset marked(InputStream in) throws IOException {
    byte[] head = peek(in);
    if (starts(head, 0xef, 0xbb, 0xbf)) {
      in.skipNBytes(3);
      return UTF_8;
    }
    if (starts(head, 0xff, 0xfe, 0, 0) || starts(head, 0, 0, 0xfe, 0xff)) {
      return Charset.forName("UTF-32");
    }
    if (starts(head, 0xff, 0xfe) || starts(head, 0xfe, 0xff)) {
      return StandardCharsets.UTF_16;
    }
    if (head.length == 4 && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.length == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) {
      return StandardCharsets.UTF_16BE;
    }
    return null;
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(4);
    byte[] head = in.readNBytes(4);
    in.reset();
    return head;
  }

  private static boolean starts(byte[] head, int... bytes) {
    return head.length >= bytes.length
        && IntStream.range(0, bytes.length).allMatch(i -> head[i] == (byte) bytes[i]);
  }

  /** Moves to the next line; false at the end of the file. */
  boolean next() throws IOException {
    length = 0;
    cut = false;
    while (true) {
      if (position == end) {
        position = 0;
        end = Math.max(0, in.read(buffer));
        if (end == 0) {
          number++;
          // DOS ends a file with Ctrl-Z.
          length -= length > 0 && line[length - 1] == 0x1a ? 1 : 0;
          return length > 0;
        }
      }
      if (afterReturn) {
        afterReturn = false;
        position += buffer[position] == '\n' ? 1 : 0;
      }
      int from = position;
      while (position < end && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      append(from, position - from);
      if (position < end) {
        afterReturn = buffer[position++] == '\r';
        number++;
        return true;
      }
    }
  }

  private void append(int from, int count) {
    int kept = Math.min(count, LIMIT - length);
    cut |= kept < count;
    if (length + kept > line.length) {
      line = Arrays.copyOf(line, 2 * (length + kept));
    }
    System.arraycopy(buffer, from, line, length, kept);
    length += kept;
  }

  /** The line is the first {@link #length} of these, until {@link #next} is called. */
  byte[] bytes() {
    return line;
  }

  int length() {
    return length;
  }

  byte[] copy() {
    return Arrays.copyOf(line, length);
  }

  /** The line's number, from 1. */
  long number() {
    return number;
  }

  boolean isCut() {
    return cut;
  }

  boolean isBlank() {
    for (int i = 0; i < length; i++) {
      if (line[i] != ' ' && line[i] != '\t') {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
