package io.myolake.lakehouse.sql.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.WritableByteChannel;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.duckdb.DuckDBResultSet;

/**
 * Writes Arrow's IPC stream format. Java must be started with {@code
 * --add-opens=java.base/java.nio=ALL-UNNAMED}.
 */
public final class ArrowOutput {
  private static final int BATCH_ROWS = 32_768;

  private ArrowOutput() {}

  /**
   * DuckDB's own batches, so no value is touched in Java. The result must not have been read from.
   */
  public static void write(ResultSet result, OutputStream out) throws IOException, SQLException {
    try (BufferAllocator memory = new RootAllocator();
        ArrowReader reader =
            (ArrowReader)
                result.unwrap(DuckDBResultSet.class).arrowExportStream(memory, BATCH_ROWS)) {
      // Dictionaries come with the first batch.
      boolean more = reader.loadNextBatch();
      // Closing the writer would end the stream after a failure too, as if it were whole.
      ArrowStreamWriter writer =
          new ArrowStreamWriter(reader.getVectorSchemaRoot(), reader, new Channel(out));
      writer.start();
      for (; more; more = reader.loadNextBatch()) {
        writer.writeBatch();
      }
      writer.close();
    }
  }

  /**
   * A row for each instant, whose one column has a double for each channel. The schema's metadata
   * describes the span.
   */
  public static void write(StreamSpan span, OutputStream out) throws IOException {
    int channels = span.stream().channels().size();
    WriteChannel channel = new WriteChannel(new Channel(out));
    Field value =
        new Field(
            "item",
            FieldType.nullable(new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE)),
            List.of());
    MessageSerializer.serialize(
        channel,
        new Schema(
            List.of(
                new Field(
                    "channels",
                    FieldType.notNullable(new ArrowType.FixedSizeList(channels)),
                    List.of(value))),
            Map.of("myolake", new ObjectMapper().writeValueAsString(span.describe()))));
    try (BufferAllocator memory = new RootAllocator();
        ArrowBuf data = memory.buffer((long) Double.BYTES * StreamSpan.MOST_VALUES)) {
      span.read(
          (values, instants) -> {
            int bytes = Double.BYTES * instants * channels;
            data.nioBuffer(0, bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .put(values, 0, instants * channels);
            data.writerIndex(bytes);
            try (ArrowRecordBatch batch =
                new ArrowRecordBatch(
                    instants,
                    List.of(
                        new ArrowFieldNode(instants, 0),
                        new ArrowFieldNode((long) instants * channels, 0)),
                    List.of(memory.getEmpty(), memory.getEmpty(), data))) {
              MessageSerializer.serialize(channel, batch);
            }
          });
    }
    ArrowStreamWriter.writeEndOfStream(channel, IpcOption.DEFAULT);
  }

  /** Java's own adapter copies 8 kB at a time, and closes the stream. */
  private static final class Channel implements WritableByteChannel {
    private final OutputStream out;
    private final byte[] piece = new byte[1 << 18];

    Channel(OutputStream out) {
      this.out = out;
    }

    @Override
    public int write(ByteBuffer bytes) throws IOException {
      int length = Math.min(piece.length, bytes.remaining());
      bytes.get(piece, 0, length);
      out.write(piece, 0, length);
      return length;
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {}
  }
}
