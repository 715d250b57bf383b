package io.myolake.lakehouse.internal.parquet;

import io.myolake.engine.internal.batch.Batch;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.storage.Spares;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.MetricsConfig;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.parquet.ParquetSchemaUtil;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.values.factory.DefaultV1ValuesWriterFactory;
import org.apache.parquet.schema.MessageType;

/** What all Parquet files of one version of a table have in common. Any thread may use it. */
public final class FileLayout {
  public final Table table;
  public final Schema schema;
  public final PartitionSpec spec;
  final MessageType type;
  final MetricsConfig metrics;
  final ParquetProperties properties;

  /** The names of the columns that are lists of floats, as features are. */
  final List<String> lists;

  final List<ColumnDescriptor> listColumns;
  final Schema otherSchema;
  final MessageType otherType;

  /** By the rough count of {@link Batch#bytes}. */
  final long rowGroupBytes;

  final boolean hasSpares;
  final boolean lands;

  /** For files of the table's present partitioning. */
  public FileLayout(Table table) {
    this(table, table.spec());
  }

  /** For files that take the place of some with this partitioning. */
  public FileLayout(Table table, PartitionSpec spec) {
    this(table, spec, false);
  }

  /** For landed files, which have this partitioning. */
  public static FileLayout landed(Table table, PartitionSpec spec) {
    return new FileLayout(table, spec, true);
  }

  /** For a file that takes the place of another, with rows of that in the same order. */
  public static FileLayout like(Table table, DataFile file) {
    return new FileLayout(
        table, FileContents.spec(table, file), DataFileNames.isLanded(file.location()));
  }

  private FileLayout(Table table, PartitionSpec spec, boolean lands) {
    this.lands = lands;
    this.table = table;
    schema = table.schema();
    this.spec = spec;
    LakeTable name =
        LakeTable.valueOf(table.name().replaceFirst(".*\\.", "").toUpperCase(Locale.ROOT));
    // Damage can take the rest of its row group with it, and frames cannot be made again.
    // Landed files are read side by side, or for one subject.
    rowGroupBytes = lands ? 4 << 20 : name == LakeTable.FRAMES ? 8 << 20 : 64 << 20;
    hasSpares = Spares.cover(name);
    List<Types.NestedField> columns = schema.columns();
    type = ParquetSchemaUtil.convert(schema, "table");
    metrics = MetricsConfig.forTable(table);
    lists = columns.stream().filter(FileLayout::isFloats).map(Types.NestedField::name).toList();
    listColumns =
        IntStream.range(0, columns.size())
            .filter(i -> isFloats(columns.get(i)))
            .mapToObj(i -> elements(type, type.getFieldName(i)))
            .toList();
    int[] others =
        IntStream.range(0, columns.size()).filter(i -> !isFloats(columns.get(i))).toArray();
    otherSchema = new Schema(Arrays.stream(others).mapToObj(columns::get).toList());
    otherType =
        new MessageType(type.getName(), Arrays.stream(others).mapToObj(type::getType).toList());
    properties = properties(otherType);
  }

  static ColumnDescriptor elements(MessageType type, String list) {
    return type.getColumnDescription(new String[] {list, "list", "element"});
  }

  static boolean isFloats(Types.NestedField column) {
    Type type = column.type();
    return column.isOptional()
        && type.isListType()
        && type.asListType().isElementOptional()
        && type.asListType().elementType().equals(Types.FloatType.get());
  }

  /** Only texts repeat enough for a dictionary, and nobody searches bytes. */
  private static ParquetProperties properties(MessageType type) {
    ParquetProperties.Builder properties =
        ParquetProperties.builder()
            .withSizeStatisticsEnabled(false)
            // The default factory is shared, and follows the properties that were built last.
            .withValuesWriterFactory(new DefaultV1ValuesWriterFactory());
    for (ColumnDescriptor column : type.getColumns()) {
      String path = String.join(".", column.getPath());
      boolean binary =
          column.getPrimitiveType().getPrimitiveTypeName()
              == org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
      boolean text = binary && column.getPrimitiveType().getLogicalTypeAnnotation() != null;
      properties.withDictionaryEncoding(path, text);
      properties.withStatisticsEnabled(
          path, column.getMaxRepetitionLevel() == 0 && (text || !binary));
    }
    return properties.build();
  }
}
