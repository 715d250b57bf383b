package io.myolake.lakehouse;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.iceberg.Schema;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;

/** Builds a schema of documented columns, and numbers its fields. */
final class Fieldset {
  static final Type TEXT = Types.StringType.get();
  static final Type LONG = Types.LongType.get();
  static final Type INT = Types.IntegerType.get();
  static final Type DOUBLE = Types.DoubleType.get();
  static final Type FLOAT = Types.FloatType.get();
  static final Type BOOLEAN = Types.BooleanType.get();
  static final Type TIME = Types.TimestampType.withZone();
  static final Type BYTES = Types.BinaryType.get();

  /** Iceberg numbers the fields anew when it makes a table; until then they need only differ. */
  private static final AtomicInteger IDS = new AtomicInteger();

  private final List<Types.NestedField> fields = new ArrayList<>();

  Fieldset required(String name, Type type, String doc) {
    fields.add(Types.NestedField.required(IDS.incrementAndGet(), name, type, doc));
    return this;
  }

  Fieldset optional(String name, Type type, String doc) {
    fields.add(Types.NestedField.optional(IDS.incrementAndGet(), name, type, doc));
    return this;
  }

  static Type listOf(Type element) {
    return Types.ListType.ofRequired(IDS.incrementAndGet(), element);
  }

  static Type byChannel() {
    return Types.ListType.ofOptional(IDS.incrementAndGet(), FLOAT);
  }

  static Type textMap() {
    return mapTo(TEXT);
  }

  static Type mapTo(Type value) {
    return Types.MapType.ofRequired(IDS.incrementAndGet(), IDS.incrementAndGet(), TEXT, value);
  }

  Type struct() {
    return Types.StructType.of(fields);
  }

  Schema schema() {
    return new Schema(fields);
  }

  /** The fields of a struct, each followed by those within it. */
  static List<LakeTable.Column> describe(String prefix, Types.StructType struct) {
    List<LakeTable.Column> columns = new ArrayList<>();
    for (Types.NestedField field : struct.fields()) {
      Type type = field.type();
      columns.add(
          new LakeTable.Column(
              prefix + field.name(),
              type.toString().replaceAll("(?s)struct<.*", type.isListType() ? "struct>" : "struct"),
              field.doc()));
      Type inner = type.isListType() ? type.asListType().elementType() : type;
      if (inner.isStructType()) {
        columns.addAll(describe(prefix + field.name() + ".", inner.asStructType()));
      }
    }
    return columns;
  }
}
