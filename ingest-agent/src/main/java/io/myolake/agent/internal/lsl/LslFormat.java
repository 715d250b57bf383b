package io.myolake.agent.internal.lsl;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;

/** How a stream's values are sent. */
enum LslFormat {
  FLOAT32(4),
  DOUBLE64(8),
  STRING(0),
  INT8(1),
  INT16(2),
  INT32(4),
  INT64(8);

  /** The first byte of a sample: whether a stamp follows. */
  static final int NEXT_TIME = 1;

  static final int STAMPED = 2;

  /** The stamp of the two samples with which a connection is tested. */
  static final double TEST_STAMP = 123_456.789;

  final int bytes;

  LslFormat(int bytes) {
    this.bytes = bytes;
  }

  static LslFormat named(String name) throws IOException {
    return Arrays.stream(values())
        .filter(format -> format.toString().equals(name))
        .findFirst()
        .orElseThrow(() -> new IOException("its channel_format is unknown"));
  }

  double read(ByteBuffer in) {
    return switch (this) {
      case FLOAT32 -> in.getFloat();
      case DOUBLE64 -> in.getDouble();
      case INT8 -> in.get();
      case INT16 -> in.getShort();
      case INT32 -> in.getInt();
      case INT64 -> (double) in.getLong();
      case STRING -> throw new IllegalStateException("A text is no number");
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
