package io.myolake.agent.binary;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The matrices of a MAT file of version 5 to 7. The libraries for it load whole variables, at the
 * size that their headers claim. Here they stay on disk, and a packed one is unpacked into a
 * temporary file that only its owner can read.
 */
final class Mat5 implements Closeable {
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int CHARACTERS = 4;
  private static final int UTF8 = 16;
  private static final int COMPLEX = 0x800;
  private static final int DEEPEST = 4;
  private static final int MOST_ELEMENTS = 200_000;

  /** The size of a number by its type, which counts from 1; 0 where the type is none. */
  private static final int[] SIZES = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};

  final MatContent content = new MatContent();
  private int elements;
  private final ByteOrder order;
  private final FileChannel file;
  private @Nullable FileChannel unpacked;

  /** Where a data element's content lies, and where the next element begins. */
  private record Element(int type, long start, long length, long end) {}

  Mat5(Path path, ByteOrder order) throws IOException {
    this.order = order;
    file = FileChannel.open(path);
  }

  void scan() throws IOException {
    FileBytes in = new FileBytes(file, order).at(128);
    while (in.remaining() >= 8) {
      Element element = element(in);
      if (element.type == COMPRESSED) {
        unpack(element);
      } else if (element.type == MATRIX) {
        matrix(file, element, "", 0);
      }
      in.at(Math.min(element.end, file.size()));
    }
  }

  private static Element element(FileBytes in) throws IOException {
    long tag = in.u32();
    if (tag >> 16 != 0) {
      return new Element(
          (int) (tag & 0xffff), in.position(), Math.min(4, tag >> 16), in.position() + 4);
    }
    long length = in.u32();
    if (length > in.remaining()) {
      throw new EOFException();
    }
    return new Element(
        (int) tag,
        in.position(),
        length,
        in.position() + (tag == COMPRESSED ? length : (length + 7) & ~7L));
  }

  private void unpack(Element packed) throws IOException {
    if (unpacked == null) {
      unpacked =
          FileChannel.open(
              Files.createTempFile("myolake", ".mat"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    FileChannel out = unpacked;
    long start = out.size();
    Inflater inflater = new Inflater();
    try {
      InputStream in =
          new InflaterInputStream(
              Channels.newInputStream(file.position(packed.start)), inflater, 1 << 16);
      byte[] part = new byte[1 << 16];
      for (int count; (count = in.read(part)) >= 0; ) {
        if (out.position() - start > 1L << 32) {
          throw new IOException("a variable is larger than the format's limit of 4 GB");
        }
        Channels.newOutputStream(out).write(part, 0, count);
      }
    } catch (ZipException e) {
      throw new IOException("the variable at byte " + packed.start + " is damaged", e);
    } finally {
      inflater.end();
    }
    Element element = element(new FileBytes(out, order).at(start));
    if (element.type == MATRIX) {
      matrix(out, element, "", 0);
    }
  }

  /** A field of a structure has no name of its own, so {@code given} is that. */
  private void matrix(FileChannel source, Element whole, String given, int depth)
      throws IOException {
    if (whole.length == 0) {
      return;
    }
    FileBytes in = new FileBytes(source, order, 1024).at(whole.start);
    Element flags = element(in);
    long bits = in.u32();
    long kind = bits & 0xff;
    Element shape = element(in.at(flags.end));
    boolean numeric = kind >= 6 && kind <= 15 && (bits & COMPLEX) == 0;
    if (shape.length < 8
        || shape.length > 64
        || (!numeric && kind != STRUCT && kind != CELL && kind != CHARACTERS)) {
      return;
    }
    long[] stated = new long[(int) shape.length / 4];
    for (int i = 0; i < stated.length; i++) {
      stated[i] = in.u32();
    }
    Element own = element(in.at(shape.end));
    String name = given + in.text((int) Math.min(own.length, 64));
    if (++elements > MOST_ELEMENTS || content.matrices.size() == MatContent.MOST_VARIABLES) {
      throw new IOException("it has more variables than the limit of " + MatContent.MOST_VARIABLES);
    }
    long[] sizes = name.isEmpty() ? null : content.flat(name, stated);
    if (kind == CHARACTERS && sizes != null) {
      text(in, own.end, name, sizes);
    } else if (sizes == null || sizes[0] == 0 || sizes[1] == 0) {
      return;
    } else if (numeric) {
      Element data = element(in.at(own.end));
      int size = data.type < SIZES.length ? SIZES[data.type] : 0;
      if (size == 0 || (double) sizes[0] * (double) sizes[1] * size != (double) data.length) {
        throw new IOException("its variable " + name + " is damaged");
      }
      content.matrices.add(
          new MatVariable(name, sizes[0], sizes[1], values(source, data, sizes[0])));
      if (kind >= 8) {
        content.counts.add(name);
      }
    } else if (depth < DEEPEST) {
      parts(
          source,
          in.at(own.end),
          kind == STRUCT,
          (long) ((double) sizes[0] * sizes[1]),
          whole.end,
          name,
          depth);
    }
  }

  /**
   * The cells of an array, or the fields of its structures. Where there are several, each gets its
   * number from 1, as MATLAB writes it.
   */
  private void parts(
      FileChannel source,
      FileBytes in,
      boolean structures,
      long count,
      long end,
      String name,
      int depth)
      throws IOException {
    List<String> fields = new ArrayList<>();
    long next = in.position();
    if (structures) {
      Element length = element(in);
      long width = in.u32();
      Element names = element(in.at(length.end));
      for (long from = 0;
          width > 0
              && width <= 256
              && from + width <= names.length
              && fields.size() < MatContent.MOST_VARIABLES;
          from += width) {
        fields.add("." + in.at(names.start + from).text((int) width).replaceFirst("(?s)\0.*", ""));
      }
      next = names.end;
    } else {
      fields.add("");
    }
    for (long i = 1;
        i <= Math.min(count, MatContent.MOST_VARIABLES) && next < end && !fields.isEmpty();
        i++) {
      String item = name + (count == 1 ? "" : structures ? "(" + i + ")" : "{" + i + "}");
      for (int field = 0; field < fields.size() && next < end; field++) {
        Element value = element(in.at(next));
        matrix(source, value, item + fields.get(field), depth + 1);
        next = value.end;
      }
      if (!structures && count > 1) {
        content.texts.computeIfAbsent(name, key -> new ArrayList<>()).add(content.text(item, 0));
      }
    }
  }

  /** Characters stand column after column, as numbers do. */
  private void text(FileBytes in, long start, String name, long[] sizes) throws IOException {
    if (sizes[0] == 0 || sizes[1] == 0 || (double) sizes[0] * sizes[1] > 1 << 16) {
      return;
    }
    Element data = element(in.at(start));
    byte[] bytes = in.bytes(Math.min(data.length, 1 << 18));
    String all =
        data.type == UTF8 || data.type <= 2
            ? FileBytes.decode(bytes)
            : new String(
                bytes,
                order == ByteOrder.BIG_ENDIAN
                    ? StandardCharsets.UTF_16BE
                    : StandardCharsets.UTF_16LE);
    content.texts.put(name, MatContent.rows(all, (int) sizes[0]));
  }

  private MatVariable.Values values(FileChannel source, Element data, long height) {
    return (row, rows, column, columns) -> {
      FileBytes in = new FileBytes(source, order);
      double[][] values = new double[columns][rows];
      for (int i = 0; i < columns; i++) {
        in.at(data.start + ((column + i) * height + row) * SIZES[data.type]);
        for (int j = 0; j < rows; j++) {
          values[i][j] =
              switch (data.type) {
                case 1 -> (byte) in.u8();
                case 2 -> in.u8();
                case 3 -> in.i16();
                case 4 -> in.u16();
                case 5 -> (int) in.u32();
                case 6 -> (double) in.u32();
                case 7 -> in.next(4).getFloat();
                case 9 -> in.next(8).getDouble();
                default -> (double) in.next(8).getLong();
              };
        }
      }
      return values;
    };
  }

  @Override
  public void close() throws IOException {
    try (file) {
      if (unpacked != null) {
        unpacked.close();
      }
    }
  }
}
