package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.dataset.internal.ExportLog;
import io.myolake.lakehouse.dataset.internal.PartialOutput;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a dataset into a folder of its own, with its card, and notes that for withdrawals. */
public final class DatasetExport {
  private static final String CARD = "card.json";

  private final Lake lake;
  private final Windows windows;
  private final Function<Writer, Query.Sink> csv;
  private final Consumer<String> warnings;
  private @Nullable Pseudonyms pseudonyms;
  private boolean byMuscle;

  /** The forms of an export. */
  public enum Format {
    PARQUET,
    NPZ,
    CSV,
    LIBSVM,
    /** The raw recordings that the windows come from. */
    BIDS;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Prepares to write an open dataset. {@code csv} gives what writes rows as CSV. */
  public DatasetExport(
      Lake lake, Windows windows, Function<Writer, Query.Sink> csv, Consumer<String> warnings) {
    this.lake = lake;
    this.windows = windows;
    this.csv = csv;
    this.warnings = warnings;
  }

  /**
   * Gives new names and dates that follow from a secret key, and leaves out paths, devices and free
   * text.
   */
  public DatasetExport deidentified(byte[] key) {
    pseudonyms = new Pseudonyms(key);
    return this;
  }

  /** Names each value by its channel's side and muscle. */
  public DatasetExport namedByMuscle() {
    byMuscle = true;
    return this;
  }

  /** The folder must be new or empty, and stays so unless the whole export succeeds. */
  public void write(Format format, Path folder) throws IOException, SQLException {
    Map<String, @Nullable Object> card = Card.of(lake, windows);
    long listed = windows.database.count("select count(*) from windows");
    long found =
        windows.database.count(
            "select count(*) from ("
                + Dataset.join("0", "windows", "pinned", windows.dataset.selection())
                + ")");
    if (listed != found) {
      throw new IOException(
          "Cannot export \"%s\": its tag has %d rows for its %d windows. Another program has moved it"
              .formatted(windows.dataset.name(), found, listed));
    }
    ExportColumns columns = columns(card);
    PartialOutput.folder(
        folder,
        CARD,
        partial -> {
          ExportLog.add(
              lake,
              windows.dataset,
              windows.dataset.presentSubjects(lake),
              format.toString(),
              folder);
          fill(format, partial, card, columns);
        });
  }

  /**
   * Writes the rows of a Parquet export, and no card. Like a query's result, they are not noted for
   * withdrawals.
   */
  public void writeRows(Query.Binary format, OutputStream out) throws IOException, SQLException {
    windows.database.write(flat(ExportColumns.of(windows), ", w.samples"), format, out);
  }

  private ExportColumns columns(Map<String, @Nullable Object> card)
      throws IOException, SQLException {
    ExportColumns all = ExportColumns.of(windows);
    all = byMuscle ? all.byMuscle(lake, windows) : all;
    if (pseudonyms == null) {
      return all;
    }
    ExportColumns kept = all.withoutFreeText();
    List<String> dropped =
        all.facts().stream().filter(fact -> !kept.facts().contains(fact)).toList();
    if (!dropped.isEmpty()) {
      warnings.accept("Left out the facts " + Found.list(dropped) + ", which are text");
    }
    pseudonyms.applyTo(card, windows.dataset, windows.dataset.presentSubjects(lake));
    card.put("facts", kept.facts());
    return kept;
  }

  private void fill(
      Format format, Path folder, Map<String, @Nullable Object> card, ExportColumns columns)
      throws IOException, SQLException {
    if (pseudonyms != null && format != Format.BIDS) {
      pseudonyms.applyTo(windows, windows.recordings());
    }
    switch (format) {
      case PARQUET ->
          windows.database.execute(
              "copy ("
                  + flat(columns)
                  + ") to "
                  + Sql.literal(folder.resolve("data.parquet").toAbsolutePath().toString())
                  + " (format parquet, compression zstd)");
      case NPZ -> NpzWriter.write(windows, columns, folder.resolve("data.npz"));
      case CSV -> {
        try (Writer out = Files.newBufferedWriter(folder.resolve("data.csv"))) {
          windows.database.stream(flat(columns), csv.apply(out));
        }
      }
      case LIBSVM -> libsvm(folder);
      case BIDS -> new BidsExport(lake, windows, folder, pseudonyms).write(columns, warnings);
    }
    if (format != Format.BIDS) {
      card.put("columns", columns.values());
    }
    Card.write(folder.resolve(CARD), card);
  }

  private String flat(ExportColumns names) {
    return flat(names, "");
  }

  /** With some more columns of windows. */
  private String flat(ExportColumns names, String more) {
    StringBuilder columns =
        new StringBuilder(
            "study, subject, session, recording, first_sample, w.start_time, split, w.label, w.position, repetition"
                + more);
    windows
        .dataset
        .selection()
        .targets()
        .forEach(
            name ->
                columns.append(
                    ", targets[" + Sql.literal(name) + "] as " + Sql.identifier("target_" + name)));
    names
        .facts()
        .forEach(
            name ->
                columns.append(", " + names.typed(name) + " as " + Sql.identifier("fact_" + name)));
    return Dataset.join(
        columns
            + ", "
            + windows.dataset.inputs().sql(windows.dataset.selection().corrected(), names.values()),
        "windows",
        "pinned",
        windows.dataset.selection());
  }

  /**
   * A line has one answer, so each target has files of its own. Classes count from 1, and 0 is
   * none.
   */
  private void libsvm(Path folder) throws IOException, SQLException {
    Map<String, String> answers = new LinkedHashMap<>();
    List<String> targets = windows.dataset.selection().targets();
    for (int i = 0; i < targets.size(); i++) {
      answers.put("-target" + (i + 1), "targets[" + Sql.literal(targets.get(i)) + "]");
    }
    if (targets.isEmpty()) {
      answers.put(
          "",
          "if(w.label is null, 0, list_position(" + Sql.list(windows.classes()) + ", w.label))");
    }
    int width = windows.dataset.inputs().columns().size();
    for (Map.Entry<String, String> answer : answers.entrySet()) {
      for (String side : List.of("train", "test")) {
        try (Writer out =
            Files.newBufferedWriter(folder.resolve(side + answer.getKey() + ".libsvm"))) {
          windows.database.read(
              windows.withValues(answer.getValue(), "(from windows where split = '" + side + "')"),
              row -> {
                out.write(row.getString(1));
                for (int i = 1; i <= width; i++) {
                  out.write(" " + i + ":" + row.getFloat(i + 1));
                }
                out.write('\n');
              });
        }
      }
    }
  }
}
