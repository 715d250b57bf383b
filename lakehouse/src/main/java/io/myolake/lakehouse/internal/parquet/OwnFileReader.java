package io.myolake.lakehouse.internal.parquet;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.iceberg.Schema;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.data.parquet.GenericParquetReaders;
import org.apache.iceberg.parquet.ParquetValueReader;
import org.apache.iceberg.parquet.ParquetValueReaders;
import org.apache.iceberg.types.Types;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of a file that {@link ParquetFile} has written. Lists of floats go in bulk, where
 * Iceberg's reader would make an object of each value.
 */
final class OwnFileReader extends ParquetValueReaders.PrimitiveReader<Record> {
  private final GenericRecord blank;
  private final ParquetValueReader<Record> others;
  private final int[] otherPlaces;
  private final List<ColumnDescriptor> listColumns = new ArrayList<>();
  private final List<Integer> listPlaces = new ArrayList<>();
  private List<FloatPageReader> lists = List.of();

  /** Iceberg's own reader if no such list is wanted, so that rows are not built twice. */
  static ParquetValueReader<Record> of(Schema columns, MessageType type) {
    return columns.columns().stream().anyMatch(FileLayout::isFloats)
        ? new OwnFileReader(columns, type)
        : GenericParquetReaders.buildReader(columns, type);
  }

  private OwnFileReader(Schema columns, MessageType type) {
    // The interface names a hidden type, so only such a class can lend its methods.
    super(type.getColumns().get(0));
    blank = GenericRecord.create(columns);
    List<Types.NestedField> fields = columns.columns();
    for (Type stored : type.getFields()) {
      Types.NestedField field = columns.asStruct().field(stored.getId().intValue());
      if (field != null && FileLayout.isFloats(field)) {
        listPlaces.add(fields.indexOf(field));
        listColumns.add(FileLayout.elements(type, stored.getName()));
      }
    }
    otherPlaces =
        IntStream.range(0, fields.size()).filter(place -> !listPlaces.contains(place)).toArray();
    others =
        GenericParquetReaders.buildReader(
            new Schema(IntStream.of(otherPlaces).mapToObj(fields::get).toList()), type);
  }

  @Override
  public Record read(@Nullable Record reuse) {
    Record row = blank.copy();
    Record rest = others.read(null);
    for (int i = 0; i < otherPlaces.length; i++) {
      row.set(otherPlaces[i], rest.get(i));
    }
    for (int i = 0; i < lists.size(); i++) {
      float[] values = lists.get(i).next();
      row.set(listPlaces.get(i), values == null ? null : new FloatList(values));
    }
    return row;
  }

  @Override
  public void setPageSource(PageReadStore pages) {
    others.setPageSource(pages);
    lists = listColumns.stream().map(pages::getPageReader).map(FloatPageReader::new).toList();
  }
}
