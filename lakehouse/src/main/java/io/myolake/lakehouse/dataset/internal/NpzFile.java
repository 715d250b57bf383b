package io.myolake.lakehouse.dataset.internal;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** NumPy's archive of arrays, in version 1.0 of its format and with nothing pickled. */
public final class NpzFile implements Closeable {
  private static final int ALIGNMENT = 64;

  /** The magic text, the version and the header's length. */
  private static final int PREAMBLE = 10;

  private final ZipOutputStream zip;
  private final OutputStream out;

  public NpzFile(Path file) throws IOException {
    zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
    zip.setLevel(1);
    out = new BufferedOutputStream(zip, 1 << 16);
  }

  /** Begins the next array, whose rows follow. */
  public void array(String name, String type, String shape) throws IOException {
    out.flush();
    ZipEntry entry = new ZipEntry(name + ".npy");
    // So that the same rows give the same bytes.
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
    String header =
        "{'descr': '%s', 'fortran_order': False, 'shape': (%s), }".formatted(type, shape);
    header += " ".repeat(ALIGNMENT - 1 - (PREAMBLE + header.length()) % ALIGNMENT) + "\n";
    out.write(
        ("\u0093NUMPY\u0001\0"
                + (char) (header.length() & 0xff)
                + (char) (header.length() >> 8)
                + header)
            .getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Adds a row. */
  public void write(byte[] row) throws IOException {
    out.write(row);
  }

  /** A whole array with a row for each of some things. */
  public <T> void array(
      String name,
      String type,
      String shape,
      int rowBytes,
      List<T> rows,
      BiConsumer<T, ByteBuffer> filler)
      throws IOException {
    array(name, type, shape);
    ByteBuffer bytes = ByteBuffer.allocate(rowBytes).order(ByteOrder.LITTLE_ENDIAN);
    for (T row : rows) {
      filler.accept(row, bytes.clear());
      write(bytes.array());
    }
  }

  /** A whole array of texts. */
  public void texts(String name, List<String> texts) throws IOException {
    int length =
        Math.max(
            1,
            texts.stream().mapToInt(text -> text.codePointCount(0, text.length())).max().orElse(1));
    array(
        name,
        "<U" + length,
        texts.size() + ",",
        Integer.BYTES * length,
        texts,
        (text, bytes) -> put(bytes, text, length));
  }

  /** Texts are UTF-32 of one length. */
  public static void put(ByteBuffer bytes, String text, int length) {
    Arrays.stream(Arrays.copyOf(text.codePoints().toArray(), length)).forEach(bytes::putInt);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
