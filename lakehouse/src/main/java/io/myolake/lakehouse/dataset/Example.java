package io.myolake.lakehouse.dataset;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.Micros;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A window of a dataset.
 *
 * @param sessionNumber its session's place among the subject's, from 1
 * @param test whether it is held out
 * @param targets in the order of the dataset's
 */
@SuppressWarnings("ArrayRecordComponent") // Examples are never compared.
public record Example(
    String subject,
    String session,
    int sessionNumber,
    String recording,
    long firstSample,
    int samples,
    Instant start,
    @Nullable String label,
    @Nullable String position,
    int repetition,
    boolean test,
    double[] targets,
    float[] plain,
    float[] corrected) {
  /** More would not fit the launcher's heap beside what is made of them. */
  private static final long MOST_VALUES = 12_000_000;

  private static final int OVERHEAD_VALUES = 40;

  /**
   * Some windows with their values.
   *
   * @param stride 1, or n if they were so many that only each n-th was read
   */
  public record Batch(List<Example> examples, long stride) {}

  /** Reads a relation of windows, with the values that a relation of features has for them. */
  static Batch read(
      Database database, String windows, String features, Selection selection, Inputs inputs)
      throws IOException, SQLException {
    int width = inputs.columns().size();
    long stride =
        1
            + database.count("select count(*) from " + windows)
                * (width + OVERHEAD_VALUES)
                / MOST_VALUES;
    String thinned =
        "(from %s qualify (row_number() over (order by %s) - 1) %% %d = 0)"
            .formatted(windows, Dataset.ORDER, stride);
    String columns =
        "w.subject, w.session, session_number, w.recording, w.first_sample, w.samples, epoch_us(w.start_time), w.label, w.position, repetition, split = 'test', "
            + inputs.sql(false)
            + ", "
            + inputs.sql(true)
            + selection.targets().stream()
                .map(name -> ", targets[" + Sql.literal(name) + "]")
                .collect(Collectors.joining());
    int first = 12;
    List<Example> examples = new ArrayList<>();
    Map<String, String> texts = new HashMap<>();
    UnaryOperator<@Nullable String> shared =
        text -> text == null ? null : texts.computeIfAbsent(text, same -> same);
    database.read(
        Dataset.join(columns, thinned, features, selection),
        row -> {
          float[] plain = new float[width];
          float[] corrected = new float[width];
          double[] targets = new double[selection.targets().size()];
          for (int i = 0; i < width; i++) {
            plain[i] = value(row, first + i);
            corrected[i] = value(row, first + width + i);
          }
          for (int i = 0; i < targets.length; i++) {
            targets[i] = row.getDouble(first + 2 * width + i);
          }
          examples.add(
              new Example(
                  requireNonNull(shared.apply(row.getString(1))),
                  requireNonNull(shared.apply(row.getString(2))),
                  row.getInt(3),
                  requireNonNull(shared.apply(row.getString(4))),
                  row.getLong(5),
                  row.getInt(6),
                  Micros.toInstant(row.getLong(7)),
                  shared.apply(row.getString(8)),
                  shared.apply(row.getString(9)),
                  row.getInt(10),
                  row.getBoolean(11),
                  targets,
                  plain,
                  Arrays.equals(plain, corrected) ? plain : corrected));
        });
    return new Batch(examples, stride);
  }

  /** NaN for null. A dataset's own inputs have none. */
  static float value(ResultSet row, int column) throws SQLException {
    float value = row.getFloat(column);
    return row.wasNull() ? Float.NaN : value;
  }
}
