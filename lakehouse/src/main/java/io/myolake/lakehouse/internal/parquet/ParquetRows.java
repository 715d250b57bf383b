package io.myolake.lakehouse.internal.parquet;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.RowFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.data.parquet.GenericParquetReaders;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.SeekableInputStream;
import org.apache.iceberg.mapping.NameMapping;
import org.apache.iceberg.mapping.NameMappingParser;
import org.apache.iceberg.parquet.Parquet;
import org.apache.iceberg.parquet.ParquetSchemaUtil;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.schema.MessageType;

/** Reads the rows of a data file. */
public final class ParquetRows {
  private ParquetRows() {}

  /**
   * Some columns of a file's rows.
   *
   * @throws DamagedFileException now, or at a row that cannot be decoded if the file has no
   *     checksum of all its bytes
   */
  public static CloseableIterable<Record> checked(Table table, DataFile file, Schema columns) {
    return checked(table, file, columns, Expressions.alwaysTrue());
  }

  /** The same for a reader who wants only the rows that match a filter. It may give others too. */
  public static CloseableIterable<Record> checked(
      Table table, DataFile file, Schema columns, Expression wanted) {
    Parquet.ReadBuilder reader = of(table, DataFileCheck.open(table, file), columns);
    if (DataFileNames.isLanded(file.location())
        && RowFilter.columns(table, wanted).stream()
            .allMatch(name -> columns.findField(name) != null)) {
      // Most of its row groups are other subjects'.
      reader.filter(wanted);
    }
    CloseableIterable<Record> rows = reader.build();
    if (!DataFileNames.isWithoutChecksum(file.location())) {
      return rows;
    }
    Iterable<Record> named =
        () ->
            new Iterator<>() {
              private final Iterator<Record> each = decoded(rows::iterator);

              @Override
              public boolean hasNext() {
                return decoded(each::hasNext);
              }

              @Override
              public Record next() {
                return decoded(each::next);
              }

              private <T> T decoded(Supplier<T> step) {
                try {
                  return step.get();
                } catch (RuntimeException e) {
                  // A store that does not answer has damaged nothing.
                  throw Lake.path(table, file).isEmpty()
                      ? e
                      : DataFileCheck.damaged(table, file, "it cannot be decoded (" + e + ")");
                }
              }
            };
    return CloseableIterable.combine(named, rows);
  }

  /** A reader of some columns, which finds them by their ids. */
  public static Parquet.ReadBuilder of(Table table, InputFile file, Schema columns) {
    Parquet.ReadBuilder reader =
        Parquet.read(file)
            .project(columns)
            .createReaderFunc(
                type ->
                    DataFileNames.hasChecksum(file.location())
                        ? OwnFileReader.of(columns, type)
                        : GenericParquetReaders.buildReader(columns, type));
    return nameMapping(table).map(reader::withNameMapping).orElse(reader);
  }

  /** The ids for the columns of files that another engine has added as they were, without any. */
  public static Optional<NameMapping> nameMapping(Table table) {
    return Optional.ofNullable(table.properties().get(TableProperties.DEFAULT_NAME_MAPPING))
        .map(NameMappingParser::fromJson);
  }

  /** The columns of a file under its own names, each with its id in the table. */
  public static Schema columns(Table table, Path file) throws IOException {
    InputFile input = org.apache.iceberg.Files.localInput(file.toFile());
    try (SeekableInputStream in = input.newStream()) {
      MessageType type =
          new ParquetMetadataConverter()
              .fromParquetMetadata(ParquetFooter.read(in, input.getLength()))
              .getFileMetaData()
              .getSchema();
      Optional<NameMapping> mapping = nameMapping(table);
      return ParquetSchemaUtil.hasIds(type) || mapping.isEmpty()
          ? ParquetSchemaUtil.convert(type)
          : ParquetSchemaUtil.convertAndPrune(
              ParquetSchemaUtil.applyNameMapping(type, mapping.get()));
    }
  }
}
