package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A dataset, opened for reading. */
public final class Windows implements AutoCloseable {
  final Dataset dataset;

  /** It has the views windows, of the dataset's rows, and pinned, of the features at its tag. */
  final Database database;

  private Windows(Dataset dataset, Database database) {
    this.dataset = dataset;
    this.database = database;
  }

  /** Opens a dataset. */
  public static Windows open(Lake lake, Dataset dataset) throws IOException, SQLException {
    Database database = Database.open(lake, LakeTable.DATASET_WINDOWS.toString());
    try {
      database.addTagged(
          "pinned",
          LakeTable.FEATURES,
          Dataset.tag(dataset.name()),
          dataset.presentSubjects(lake).stream()
              .map(name -> new Subject(dataset.study(), name))
              .toList());
      database.execute(
          "create view windows as from dataset_windows where split != 'overlap' and dataset = "
              + Sql.literal(dataset.name()));
      return new Windows(dataset, database);
    } catch (IOException | SQLException e) {
      database.close();
      throw e;
    }
  }

  /** The same windows as {@link Dataset#reading} has them. Close only one of the two. */
  public Windows reading(Inputs inputs, boolean corrected) {
    return new Windows(dataset.reading(inputs, corrected), database);
  }

  /** Whose windows these are. */
  public Dataset dataset() {
    return dataset;
  }

  /**
   * Tells whether a window of one subject, or of any for null, shares a sample with one on the side
   * of training.
   */
  public Predicate<Example> trained(@Nullable String subject) throws IOException, SQLException {
    Map<List<String>, SampleSpans> spans = new HashMap<>();
    database.read(
        "select subject, session, recording, first_sample, samples from "
            + windowsOf(subject)
            + " where split = 'train' order by all",
        row ->
            spans
                .computeIfAbsent(
                    List.of(row.getString(1), row.getString(2), row.getString(3)),
                    key -> new SampleSpans())
                .add(row.getLong(4), row.getLong(4) + row.getInt(5)));
    return example ->
        spans
            .getOrDefault(
                List.of(example.subject(), example.session(), example.recording()),
                new SampleSpans())
            .reachesInto(example.firstSample(), example.firstSample() + example.samples());
  }

  /** The windows of one subject, or of all for null, with their values. */
  public Example.Batch examples(@Nullable String subject) throws IOException, SQLException {
    return Example.read(
        database, windowsOf(subject), "pinned", dataset.selection(), dataset.inputs());
  }

  /**
   * The corrected test windows of one subject, or of all for null, whose labels correction was
   * given. A score on them is higher than a user would get.
   */
  public long seenTestWindows(@Nullable String subject) throws IOException, SQLException {
    return !dataset.selection().corrected()
        ? 0
        : database.count(
            "select count(*) from windows semi join (%s) using (%s) where split = 'test'"
                .formatted(
                    SeenLabels.among(windowsOf(subject), "pinned", dataset.selection()),
                    Dataset.KEYS));
  }

  private static String windowsOf(@Nullable String subject) {
    return subject == null
        ? "windows"
        : "(from windows where subject = " + Sql.literal(subject) + ")";
  }

  /** How many windows each side has of each value of a column, such as subject or label. */
  public void count(String column, Query.Sink sink) throws IOException, SQLException {
    database.stream(
        "select %1$s, count(*) filter (split = 'train') as train, count(*) filter (split = 'test') as test from windows group by 1 order by 1"
            .formatted(Sql.identifier(column)),
        sink);
  }

  /** The recordings that it has windows of, in its order. */
  List<RecordingId> recordings() throws IOException, SQLException {
    List<RecordingId> ids = new ArrayList<>();
    database.read(
        "select distinct subject, session, recording, session_number from windows order by subject, session_number, recording",
        row ->
            ids.add(
                new RecordingId(
                    dataset.study(), row.getString(1), row.getString(2), row.getString(3))));
    return ids;
  }

  /** Its labels, in order. */
  public List<String> classes() throws IOException, SQLException {
    return database.texts("select distinct label from windows order by 1");
  }

  /** A query of some columns of its windows, w, followed by their values. */
  String withValues(String columns, String windows) {
    return Dataset.join(
        columns + ", " + dataset.inputs().sql(dataset.selection().corrected()),
        windows,
        "pinned",
        dataset.selection());
  }

  @Override
  public void close() throws IOException, SQLException {
    database.close();
  }
}
