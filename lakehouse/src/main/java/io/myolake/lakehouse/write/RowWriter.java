package io.myolake.lakehouse.write;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.iceberg.FieldMetrics;
import org.apache.iceberg.Schema;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.data.parquet.GenericParquetWriter;
import org.apache.iceberg.parquet.ParquetValueWriter;
import org.apache.iceberg.parquet.TripleWriter;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.schema.MessageType;

/**
 * Writes a row's features straight from their arrays, and leaves its other columns to Iceberg's
 * writer, which would box and count each of a sensor matrix's thousands of values.
 */
final class RowWriter implements ParquetValueWriter<Record> {
  /** Parquet's definition levels in a list that may be null, of floats that may be null. */
  private static final int NO_LIST = 0;

  private static final int NO_VALUE = 2;
  private static final int VALUE = 3;

  private final int[] lists;
  private final int[] others;
  private final List<ColumnDescriptor> descriptors;
  private final Record rest;
  private final ParquetValueWriter<Record> restWriter;
  private List<ColumnWriter> listWriters = List.of();

  RowWriter(Schema schema, MessageType file) {
    List<Types.NestedField> columns = schema.columns();
    lists = IntStream.range(0, columns.size()).filter(i -> isFeature(columns.get(i))).toArray();
    others = IntStream.range(0, columns.size()).filter(i -> !isFeature(columns.get(i))).toArray();
    descriptors =
        Arrays.stream(lists)
            .mapToObj(
                i ->
                    file.getColumnDescription(
                        new String[] {file.getFieldName(i), "list", "element"}))
            .toList();
    Schema restSchema = new Schema(Arrays.stream(others).mapToObj(columns::get).toList());
    rest = GenericRecord.create(restSchema);
    restWriter =
        GenericParquetWriter.create(
            restSchema,
            new MessageType(
                file.getName(), Arrays.stream(others).mapToObj(file::getType).toList()));
  }

  /** Such a column's lists must not be empty. */
  private static boolean isFeature(Types.NestedField column) {
    Type type = column.type();
    return column.isOptional()
        && type.isListType()
        && type.asListType().isElementOptional()
        && type.asListType().elementType().equals(Types.FloatType.get());
  }

  /** Makes the features of a row that was read take a quarter of the memory. */
  static void unbox(Record row) {
    for (int i = 0; i < row.size(); i++) {
      if (row.get(i) instanceof List<?> list && isFeature(row.struct().fields().get(i))) {
        row.set(i, FloatList.of(list));
      }
    }
  }

  @Override
  public void write(int repetition, Record row) {
    for (int i = 0; i < others.length; i++) {
      rest.set(i, row.get(others[i]));
    }
    restWriter.write(repetition, rest);
    for (int i = 0; i < lists.length; i++) {
      List<?> list = (List<?>) row.get(lists[i]);
      if (list != null) {
        write(listWriters.get(i), FloatList.of(list).values);
      } else {
        listWriters.get(i).writeNull(0, NO_LIST);
      }
    }
  }

  private static void write(ColumnWriter column, float[] values) {
    for (int i = 0; i < values.length; i++) {
      if (Float.isNaN(values[i])) {
        column.writeNull(Math.min(i, 1), NO_VALUE);
      } else {
        column.write(values[i], Math.min(i, 1), VALUE);
      }
    }
  }

  @Override
  public List<TripleWriter<?>> columns() {
    return restWriter.columns();
  }

  @Override
  public void setColumnStore(ColumnWriteStore store) {
    restWriter.setColumnStore(store);
    listWriters = descriptors.stream().map(store::getColumnWriter).toList();
  }

  @Override
  public Stream<FieldMetrics<?>> metrics() {
    return restWriter.metrics();
  }
}
