package io.myolake.lakehouse.dataset;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams a subject's stored windows with a model's inputs. */
public final class StoredWindows {
  private final Map<RecordingId, SampleSpans> given = new HashMap<>();

  /**
   * One of them.
   *
   * @param gap whether it has that flag
   * @param chosen whether the selection takes it. The others of its recording come too, since they
   *     have a vote
   * @param values NaN for each that is missing; null if the stream has another number of them
   */
  @SuppressWarnings("ArrayRecordComponent") // Windows are never compared.
  public record Window(
      RecordingId id,
      long firstSample,
      Instant start,
      Instant end,
      @Nullable String label,
      boolean gap,
      boolean chosen,
      float @Nullable [] values) {}

  /**
   * Gives them in order. The selection has its stream and recipe, and its features are those of the
   * inputs.
   */
  public void read(
      Lake lake, Subject subject, Selection selection, Inputs inputs, Consumer<Window> windows)
      throws IOException, SQLException {
    try (Database database =
        Database.open(
            lake,
            "annotated current_features streams " + Objects.toString(selection.condition(), ""),
            subject)) {
      WindowChooser.match(database, selection, List.of());
      database.execute(
          "delete from matched where list_has_any(flags, %s) or quality < %s"
              .formatted(Sql.list(selection.dropped()), selection.minQuality() - 1e-9));
      String fits =
          IntStream.range(0, inputs.features().size())
              .mapToObj(
                  i ->
                      "coalesce(len(f.%s), %2$d) = %2$d"
                          .formatted(
                              Sql.identifier(inputs.features().get(i)), inputs.widths().get(i)))
              .collect(Collectors.joining(" and "));
      String sql =
          """
          select session, recording, first_sample, epoch_us(f.start_time), epoch_us(f.end_time), f.label, list_contains(f.flags, 'gap'), m.samples is not null, %s, %s
          from (from %s semi join matched using (study, subject, session, recording, stream, recipe)) f left join matched m using (study, subject, session, recording, first_sample)
          order by session, recording, first_sample"""
              .formatted(
                  fits,
                  inputs.sql(selection.corrected()),
                  InputView.of("features", "matched", selection));
      int width = inputs.width();
      long[] run = {-1};
      database.read(
          sql,
          row -> {
            RecordingId id =
                new RecordingId(
                    subject.study(), subject.name(), row.getString(1), row.getString(2));
            float[] values = new float[width];
            for (int i = 0; i < width; i++) {
              values[i] = Example.value(row, 10 + i);
            }
            Window window =
                new Window(
                    id,
                    row.getLong(3),
                    Micros.toInstant(row.getLong(4)),
                    Micros.toInstant(row.getLong(5)),
                    row.getString(6),
                    row.getBoolean(7),
                    row.getBoolean(8),
                    row.getBoolean(9) ? values : null);
            run[0] =
                !window.chosen
                    ? -1
                    : run[0] >= 0 && given.containsKey(id) ? run[0] : window.firstSample;
            if (window.chosen) {
              given
                  .computeIfAbsent(id, key -> new SampleSpans())
                  .add(run[0], window.firstSample + 1);
            }
            windows.accept(window);
          });
    }
  }

  /**
   * Up to about 6,000 settled windows of each of some sessions, in unbroken stretches that are
   * spread over it. Those of a stream with another number of channels are left out.
   *
   * @param since with {@code until}, the span in which they lie
   */
  public static List<Example> sample(
      Lake lake,
      Subject subject,
      Collection<String> sessions,
      Instant since,
      Instant until,
      Selection selection,
      Inputs inputs)
      throws IOException, SQLException {
    try (Database database =
        Database.open(lake, "features recordings streams", List.of(subject), since, until)) {
      database.execute(
          """
    create temp table matched as
    select study, subject, session, recording, first_sample, start_time, dense_rank() over (order by session)::integer as session_number,
      round((epoch(end_time) - epoch(start_time)) * rate)::integer as samples, null::text as label, null::text as position, 0 as repetition, 'test' as split
    from (from features where recipe = %s and stream = %s and list_contains(%s, session) and not list_contains(flags, 'warm-up'))
    join (select study, subject, session, recording, stream, rate from streams where len(channels) = %d) using (study, subject, session, recording, stream)
    semi join (from recordings where excluded is null) using (study, subject, session, recording)
    qualify row_number() over (partition by session order by recording, first_sample) // 100 %% (1 + count(*) over (partition by session) // 6000) = 0"""
              .formatted(
                  Sql.literal(requireNonNull(selection.recipe())),
                  Sql.literal(requireNonNull(selection.stream())),
                  Sql.list(sessions),
                  inputs.channels()));
      return Example.read(database, "matched", "features", selection, inputs).examples();
    }
  }

  /** Whether a window was among the chosen ones. */
  public boolean hasChosen(RecordingId id, long firstSample) {
    SampleSpans spans = given.get(id);
    return spans != null && spans.reachesInto(firstSample, firstSample + 1);
  }
}
