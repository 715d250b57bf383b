package io.myolake.agent.binary;

import io.myolake.agent.internal.array.NumberType;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The matrices of a MAT file of version 4, which has no header of its own. */
final class Mat4 implements Closeable {
  private static final int HEADER = 20;
  private static final List<String> TYPES = List.of("f8", "f4", "i4", "i2", "u2", "u1");

  final MatContent content = new MatContent();
  private final FileChannel file;
  private final ByteOrder order;

  Mat4(Path path, ByteOrder order) throws IOException {
    this.order = order;
    file = FileChannel.open(path);
  }

  /**
   * That of a file which begins so, if it is one; else null. A variable has its type, rows,
   * columns, 0 unless it is complex, the length of its name, and that name.
   */
  static @Nullable ByteOrder orderOf(String start) {
    String name = "[A-Za-z]\\w{0,62}\0.*";
    return start.matches("(?s)[\\x00-\\x33]\0\0\0.{8}[\0\1]\0\0\0[\\x02-\\x40]\0\0\0" + name)
        ? ByteOrder.LITTLE_ENDIAN
        : start.matches("(?s)\0\0[\3\4].{9}\0\0\0[\0\1]\0\0\0[\\x02-\\x40]" + name)
            ? ByteOrder.BIG_ENDIAN
            : null;
  }

  void scan() throws IOException {
    FileBytes in = new FileBytes(file, order);
    while (in.remaining() >= HEADER) {
      long code = in.u32() % 1000;
      long rows = in.u32();
      long columns = in.u32();
      long parts = 1 + in.u32();
      long length = in.u32();
      if (code / 10 >= TYPES.size()
          || parts > 2
          || length > 64
          || content.matrices.size() == MatContent.MOST_VARIABLES) {
        throw new IOException("its variable at byte " + (in.position() - HEADER) + " is damaged");
      }
      String name = in.text((int) length);
      String kind = TYPES.get((int) code / 10);
      NumberType type = new NumberType(kind.charAt(0), kind.charAt(1) - '0', order);
      long start = in.position();
      if ((double) rows * columns * parts * type.bytes() > in.remaining()) {
        throw new EOFException();
      }
      // Others are complex, text or sparse.
      if (code % 10 == 0 && parts == 1 && rows > 0 && columns > 0) {
        content.matrices.add(new MatVariable(name, rows, columns, values(start, type, rows)));
      }
      in.at(start + rows * columns * parts * type.bytes());
    }
  }

  private MatVariable.Values values(long start, NumberType type, long height) {
    return (row, rows, column, columns) -> {
      FileBytes in = new FileBytes(file, order);
      double[][] values = new double[columns][];
      for (int i = 0; i < columns; i++) {
        ByteBuffer bytes =
            ByteBuffer.wrap(
                in.at(start + ((column + i) * height + row) * type.bytes())
                    .bytes((long) rows * type.bytes()));
        values[i] =
            IntStream.range(0, rows).mapToDouble(j -> type.at(bytes, j * type.bytes())).toArray();
      }
      return values;
    };
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
