package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.dataset.internal.NpzFile;
import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Writes a dataset as NumPy's archive of arrays. */
final class NpzWriter {

  private final Windows windows;
  private final NpzFile zip;
  private final long rows;

  private interface Filler {
    void fill(ResultSet row, ByteBuffer bytes) throws SQLException;
  }

  private NpzWriter(Windows windows, NpzFile zip) throws IOException, SQLException {
    this.windows = windows;
    this.zip = zip;
    rows = windows.database.count("select count(*) from windows");
  }

  static void write(Windows windows, ExportColumns columns, Path file)
      throws IOException, SQLException {
    try (NpzFile zip = new NpzFile(file)) {
      new NpzWriter(windows, zip).write(columns);
    }
  }

  private void write(ExportColumns named) throws IOException, SQLException {
    List<String> columns = named.values();
    List<String> targets = windows.dataset.selection().targets();
    List<String> classes = windows.classes();
    array(
        "X",
        "<f4",
        rows + ", " + columns.size(),
        Float.BYTES * columns.size(),
        windows.withValues("0", "windows"),
        (row, bytes) -> {
          for (int i = 0; i < columns.size(); i++) {
            bytes.putFloat(row.getFloat(i + 2));
          }
        });
    array(
        "y",
        "<i4",
        rows + ",",
        Integer.BYTES,
        each("coalesce(list_position(" + Sql.list(classes) + ", label), 0) - 1"),
        (row, bytes) -> bytes.putInt(row.getInt(1)));
    numbers("targets", targets.stream().map(name -> "targets[" + Sql.literal(name) + "]").toList());
    numbers(
        "fact_numbers",
        named.facts().stream()
            .map(name -> named.numeric().contains(name) ? named.typed(name) : "null")
            .toList());
    array(
        "test",
        "|b1",
        rows + ",",
        1,
        each("split = 'test'"),
        (row, bytes) -> bytes.put((byte) (row.getBoolean(1) ? 1 : 0)));
    array(
        "start_time",
        "<M8[us]",
        rows + ",",
        Long.BYTES,
        each("epoch_us(start_time)"),
        (row, bytes) -> bytes.putLong(row.getLong(1)));
    for (String column : List.of("first_sample", "repetition")) {
      array(
          column,
          "<i8",
          rows + ",",
          Long.BYTES,
          each(column),
          (row, bytes) -> bytes.putLong(row.getLong(1)));
    }
    names(columns, classes, targets, named.facts());
  }

  /** A column for each of some expressions, with NaN for null. */
  private void numbers(String name, List<String> values) throws IOException, SQLException {
    array(
        name,
        "<f8",
        rows + ", " + values.size(),
        Double.BYTES * values.size(),
        each(
            "0"
                + values.stream()
                    .map(value -> ", coalesce(" + value + ", 'nan'::double)")
                    .collect(Collectors.joining())),
        (row, bytes) -> {
          for (int i = 0; i < values.size(); i++) {
            bytes.putDouble(row.getDouble(i + 2));
          }
        });
  }

  private void names(
      List<String> columns, List<String> classes, List<String> targets, List<String> facts)
      throws IOException, SQLException {
    for (String column : List.of("subject", "session", "recording", "position")) {
      texts(column, rows + ",", 1, each(column));
    }

    texts(
        "facts",
        rows + ", " + facts.size(),
        facts.size(),
        each(
            facts.isEmpty()
                ? "''"
                : facts.stream().map(ExportColumns::text).collect(Collectors.joining(", "))));
    zip.texts("classes", classes);
    zip.texts("columns", columns);
    zip.texts("fact_names", facts);
    zip.texts("target_names", targets);
  }

  private static String each(String columns) {
    return "select " + columns + " from windows order by " + Dataset.ORDER;
  }

  /** A text is empty for null. */
  private void texts(String name, String shape, int width, String query)
      throws IOException, SQLException {
    int length =
        (int)
            windows.database.count(
                "select greatest(1, *columns(*)) from (select coalesce(max(length(columns(*))), 0) from ("
                    + query
                    + "))");
    array(
        name,
        "<U" + length,
        shape,
        Integer.BYTES * length * width,
        query,
        (row, bytes) -> {
          for (int i = 0; i < width; i++) {
            NpzFile.put(bytes, Objects.toString(row.getString(i + 1), ""), length);
          }
        });
  }

  private void array(
      String name, String type, String shape, int rowBytes, String query, Filler filler)
      throws IOException, SQLException {
    zip.array(name, type, shape);
    ByteBuffer bytes = ByteBuffer.allocate(rowBytes).order(ByteOrder.LITTLE_ENDIAN);
    windows.database.read(
        query,
        row -> {
          filler.fill(row, bytes.clear());
          zip.write(bytes.array());
        });
  }
}
