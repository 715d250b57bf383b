package io.myolake.lakehouse;

import io.myolake.schemas.RecordingId;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.iceberg.data.Record;
import org.jspecify.annotations.Nullable;

/** Reads the cells of a row by their columns' names and types. */
public record TableRow(Record row) {
  /** A text that is required. */
  public String text(String column) {
    return (String) row.getField(column);
  }

  /** A cell that may be null. */
  public <T> @Nullable T optional(String column, Class<T> type) {
    return type.cast(row.getField(column));
  }

  /** An integer that is required. */
  public int integer(String column) {
    return (Integer) row.getField(column);
  }

  /** A long integer that is required. */
  public long whole(String column) {
    return (Long) row.getField(column);
  }

  /** A double that is required. */
  public double number(String column) {
    return (Double) row.getField(column);
  }

  /** A boolean that is required. */
  public boolean is(String column) {
    return (Boolean) row.getField(column);
  }

  /** A time that is required. */
  public Instant time(String column) {
    return ((OffsetDateTime) row.getField(column)).toInstant();
  }

  /** Bytes that are required. */
  public byte[] bytes(String column) {
    ByteBuffer buffer = ((ByteBuffer) row.getField(column)).duplicate();
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  /** A list that is required. */
  public <T> List<T> list(String column, Class<T> type) {
    return ((List<?>) row.getField(column)).stream().map(type::cast).toList();
  }

  /** A map from texts that is required, in their order. */
  public <T> Map<String, T> map(String column, Class<T> type) {
    Map<String, T> map = new TreeMap<>();
    ((Map<?, ?>) row.getField(column))
        .forEach((key, value) -> map.put(key.toString(), type.cast(value)));
    return map;
  }

  /** The recording that the row belongs to. */
  public RecordingId id() {
    return new RecordingId(text("study"), text("subject"), text("session"), text("recording"));
  }
}
