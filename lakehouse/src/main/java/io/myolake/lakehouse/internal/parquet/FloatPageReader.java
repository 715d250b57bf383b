package io.myolake.lakehouse.internal.parquet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.BitSet;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.jspecify.annotations.Nullable;

/** Reads the pages that {@link FloatPages} has made, a list at a time. */
final class FloatPageReader {
  private final PageReader pages;
  private BitSet repetitions = new BitSet();
  private FloatBuffer values = FloatBuffer.allocate(0);

  /** Null while the page has a value for each level. */
  private @Nullable RunLengthBitPackingHybridDecoder definitions;

  private int level;
  private int levels;

  FloatPageReader(PageReader pages) {
    this.pages = pages;
  }

  /** The next row's list, with NaN for null. */
  float @Nullable [] next() {
    try {
      if (level == levels) {
        turnPage();
      }
      float[] list = new float[Math.min(levels, repetitions.nextClearBit(level + 1)) - level];
      level += list.length;
      if (definitions == null) {
        values.get(list);
        return list;
      }
      for (int i = 0; i < list.length; i++) {
        int defined = definitions.readInt();
        if (defined < FloatPages.NO_VALUE) {
          return defined == FloatPages.EMPTY ? new float[0] : null;
        }
        list[i] = defined == FloatPages.VALUE ? values.get() : Float.NaN;
      }
      return list;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void turnPage() throws IOException {
    if (!(pages.readPage() instanceof DataPageV1 page)
        || page.getValueEncoding() != Encoding.PLAIN) {
      throw new IOException("Invalid page of floats: it is missing, or not plain");
    }
    ByteBuffer bytes =
        ByteBuffer.wrap(ParquetFile.array(page.getBytes())).order(ByteOrder.LITTLE_ENDIAN);
    level = 0;
    levels = page.getValueCount();
    ByteArrayInputStream repeated = sized(bytes);
    if (BytesUtils.readUnsignedVarInt(repeated) != (((levels + 7) / 8) << 1 | 1)) {
      throw new IOException("Invalid page of floats: its repetition levels are not one run");
    }
    repetitions = BitSet.valueOf(repeated.readAllBytes());
    ByteArrayInputStream defined = sized(bytes);
    values = bytes.asFloatBuffer();
    definitions =
        values.remaining() == levels ? null : new RunLengthBitPackingHybridDecoder(2, defined);
  }

  private static ByteArrayInputStream sized(ByteBuffer bytes) {
    byte[] part = new byte[bytes.getInt()];
    bytes.get(part);
    return new ByteArrayInputStream(part);
  }
}
