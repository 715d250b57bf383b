package io.myolake.lakehouse.internal.parquet;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.BYTES;
import static io.myolake.engine.internal.batch.ColumnType.DOUBLE;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.FLOATS;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.Column;
import io.myolake.engine.internal.batch.ColumnType;
import io.myolake.engine.internal.batch.ColumnVector;
import io.myolake.lakehouse.internal.schema.FrameTable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apache.iceberg.Schema;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * Shows the rows of batches as Iceberg's generic records, with the columns of a schema that a batch
 * has too.
 */
public final class BatchRecords {
  private final List<Types.NestedField> fields;
  private final Record record;
  private final @Nullable ColumnVector[] vectors;
  private final List<UnaryOperator<Object>> converters = new ArrayList<>();
  private @Nullable Batch bound;

  public BatchRecords(Schema schema) {
    fields = schema.columns();
    record = GenericRecord.create(schema);
    vectors = new ColumnVector[fields.size()];
  }

  /** The result holds until the next call. */
  @SuppressWarnings("ReferenceEquality") // Rows of one batch follow each other.
  public Record get(Batch batch, int row) {
    if (batch != bound) {
      bind(batch);
    }
    for (int i = 0; i < vectors.length; i++) {
      ColumnVector vector = vectors[i];
      Object value = vector == null ? null : vector.get(row);
      record.set(i, value == null ? null : converters.get(i).apply(value));
    }
    return record;
  }

  private void bind(Batch batch) {
    bound = batch;
    converters.clear();
    for (int i = 0; i < vectors.length; i++) {
      ColumnVector vector = batch.columns().get(fields.get(i).name());
      vectors[i] = vector;
      converters.add(
          vector == null
              ? UnaryOperator.identity()
              : converter(vector.type(), fields.get(i).type()));
    }
  }

  /** A time as a generic record holds it. */
  public static OffsetDateTime time(Instant instant) {
    // atOffset would make new rules of the zone for each call.
    return OffsetDateTime.of(
        LocalDateTime.ofEpochSecond(instant.getEpochSecond(), instant.getNano(), ZoneOffset.UTC),
        ZoneOffset.UTC);
  }

  private static UnaryOperator<Object> converter(ColumnType type, Type stored) {
    return switch (type.kind()) {
      case TEXT, BOOLEAN, INT, LONG, DOUBLE, BYTES, DATE, AS_READ -> UnaryOperator.identity();
      case FLOAT -> value -> ((Number) value).floatValue();
      case TIME -> value -> time((Instant) value);
      case FLOATS -> value -> new FloatList((float[]) value);
      case LIST ->
          list(converter(requireNonNull(type.element()), stored.asListType().elementType()));
      case MAP -> map(converter(requireNonNull(type.element()), stored.asMapType().valueType()));
      case STRUCT -> fields(type.fields(), stored.asStructType());
    };
  }

  private static UnaryOperator<Object> list(UnaryOperator<Object> element) {
    return value -> {
      if (value instanceof float[] floats) {
        return new FloatList(floats);
      }
      List<Object> items = new ArrayList<>(((List<?>) value).size());
      ((List<?>) value).forEach(item -> items.add(element.apply(item)));
      return items;
    };
  }

  private static UnaryOperator<Object> map(UnaryOperator<Object> element) {
    return value -> {
      Map<Object, Object> entries = new LinkedHashMap<>();
      ((Map<?, ?>) value).forEach((key, item) -> entries.put(key, element.apply(item)));
      return entries;
    };
  }

  private static UnaryOperator<Object> fields(List<Column<?>> declared, Types.StructType stored) {
    GenericRecord blank = GenericRecord.create(stored);
    List<BiConsumer<Object, Record>> setters =
        declared.stream()
            .filter(
                field ->
                    stored.field(field.name()) != null || !field.name().equals(FrameTable.CHECKSUM))
            .map(field -> setter(field, stored))
            .toList();
    return value -> {
      Record struct = blank.copy();
      setters.forEach(setter -> setter.accept(value, struct));
      return struct;
    };
  }

  @SuppressWarnings("unchecked") // A struct's declaration gives it what its fields are made from.
  private static <T> BiConsumer<Object, Record> setter(Column<T> field, Types.StructType stored) {
    Types.NestedField own = stored.field(field.name());
    if (own == null) {
      throw new IllegalStateException(
          "Cannot write the field " + field.name() + ": the table lacks it");
    }
    int place = stored.fields().indexOf(own);
    UnaryOperator<Object> converter = converter(field.type(), own.type());
    return (source, struct) -> {
      Object value =
          source instanceof Map<?, ?> named
              ? named.get(field.name())
              : field.value().of((T) source);
      // A float is kept as it is, so that a frame reads back whole.
      value = field.required() || value instanceof Float ? value : field.type().storable(value);
      struct.set(place, value == null ? null : converter.apply(value));
    };
  }
}
