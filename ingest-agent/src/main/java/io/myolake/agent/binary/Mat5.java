package io.myolake.agent.binary;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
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
  private static final int STRUCT = 2;
  private static final int COMPLEX = 0x800;
  private static final int DEEPEST = 4;
  private static final int MOST_VARIABLES = 10_000;

  /** The size of a number by its type, which counts from 1; 0 where the type is none. */
  private static final int[] SIZES = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};

  final List<MatVariable> matrices = new ArrayList<>();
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
    if (shape.length != 8 || (!numeric && kind != STRUCT)) {
      return;
    }
    long rows = in.u32();
    long columns = in.u32();
    Element own = element(in.at(shape.end));
    String name = given + in.text((int) Math.min(own.length, 64));
    Element data = element(in.at(own.end));
    if (numeric && rows > 0 && columns > 0 && !name.isEmpty()) {
      int size = data.type < SIZES.length ? SIZES[data.type] : 0;
      if (size == 0
          || (double) rows * (double) columns * size != (double) data.length
          || matrices.size() == MOST_VARIABLES) {
        throw new IOException(
            "its variable " + name + " is damaged, or past the limit of " + MOST_VARIABLES);
      }
      matrices.add(new MatVariable(name, rows, columns, values(source, data, rows)));
    } else if (kind == STRUCT && rows == 1 && columns == 1 && depth < DEEPEST) {
      long width = in.u32();
      Element names = element(in.at(data.end));
      long next = names.end;
      for (long from = 0;
          width > 0 && width <= 256 && from + width <= names.length && next < whole.end;
          from += width) {
        String field = in.at(names.start + from).text((int) width).replaceFirst("(?s)\0.*", "");
        Element value = element(in.at(next));
        matrix(source, value, name + "." + field, depth + 1);
        next = value.end;
      }
    }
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
