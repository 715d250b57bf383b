package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import io.myolake.schemas.internal.RecordingFacts;
import io.myolake.signal.correction.Correction;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables that describe a recording and its streams, and what could not be processed. */
public final class RecordingTables {
  /** A recording, with its place among its subject's. */
  public record RecordingRow(Recording recording, String recipe, long arrival, String basis) {}

  public static final TableSpec<RecordingRow> RECORDINGS =
      SharedColumns.<RecordingRow>ofRecording(row -> row.recording.id())
          .required("start_time", TIME, "When the recording began", row -> row.recording.start())
          .with(SharedColumns.recordingFacts(), row -> RecordingFacts.withoutOwn(row.recording))
          .required(
              "recipe",
              TEXT,
              "The id of its current recipe: the one in force when it arrived, or that it was last reprocessed with",
              RecordingRow::recipe)
          .required(
              "arrival",
              LONG,
              "Its place, from 0, in the order in which its subject's recordings arrived",
              RecordingRow::arrival)
          .required(
              "basis",
              TEXT,
              "A digest of the recordings that correction had seen before it",
              RecordingRow::basis)
          .optional(
              "method_version",
              INT,
              "The version of correction's method when its processing began; null for 1",
              row -> Correction.METHOD_VERSION)
          .optional(
              "visit",
              TEXT,
              "The visit, if it was stated; the view study_sessions also has those of the plan",
              row -> row.recording.attributes().get(RecordingFacts.VISIT))
          .optional(
              "time_zone",
              TEXT,
              "Where it was recorded; null for its subject's zone, or else UTC",
              row -> RecordingFacts.zone(row.recording).map(ZoneId::getId).orElse(null))
          .optional(
              "excluded",
              TEXT,
              "Why it is left out of the current_ views, new datasets and correction; null if it is not",
              row -> row.recording.attributes().get(RecordingFacts.EXCLUDED))
          .optional(
              "other_recipes",
              listOf(TEXT),
              "The ids of its study's further recipes that it has been processed with; null for none",
              row ->
                  Optional.of(RecordingFacts.otherRecipes(row.recording))
                      .filter(ids -> !ids.isEmpty())
                      .orElse(null))
          .table("recordings", Source.DERIVED, Partitioning.SUBJECT, "One row for each recording");

  /** A stream, which has no window and no step if it is only stored. */
  public record StreamRow(
      RecordingId id,
      StreamInfo stream,
      @Nullable Integer window,
      @Nullable Integer step,
      Collection<?> features,
      List<Muscle> muscles) {}

  public static final TableSpec<StreamRow> STREAMS =
      SharedColumns.ofRecording(StreamRow::id)
          .with(SharedColumns.streamFacts(), StreamRow::stream)
          .optional(
              "window_samples",
              INT,
              "The length of a window; null if the stream is only stored",
              StreamRow::window)
          .optional(
              "step_samples",
              INT,
              "The distance between windows; null if the stream is only stored",
              StreamRow::step)
          .required(
              "features",
              listOf(TEXT),
              "The features that its windows have",
              row -> SharedColumns.names(row.features))
          .optional(
              "muscles",
              listOf(TEXT),
              "The muscle of each channel, or an empty text; null if none is known",
              row -> known(row.muscles, Muscle::name))
          .optional(
              "sides",
              listOf(TEXT),
              "left, right or an empty text for each channel; null if none is known",
              row -> known(row.muscles, Muscle::side))
          .table(
              "streams",
              Source.DERIVED,
              Partitioning.SUBJECT,
              "One row for each stream of a recording")
          .holding(row -> 40L * row.stream.channels().size());

  /** The counts of a stream whose recording has ended. */
  public record TotalRow(
      RecordingId id,
      String stream,
      Instant end,
      long samples,
      long missing,
      long windows,
      @Nullable Integer mains) {}

  public static final TableSpec<TotalRow> TOTALS =
      SharedColumns.ofRecording(TotalRow::id)
          .required("stream", TEXT, "The stream's name", TotalRow::stream)
          .required("end_time", TIME, "The time just after its last sample", TotalRow::end)
          .required(
              "samples",
              LONG,
              "The samples of each channel that are stored, without those missing in all channels",
              TotalRow::samples)
          .required(
              "missing", LONG, "The samples that are missing in all channels", TotalRow::missing)
          .required("windows", LONG, "Its rows in features", TotalRow::windows)
          .optional(
              "mains",
              INT,
              "The mains frequency as given or found, in Hz; null if no hum was found",
              TotalRow::mains)
          .table(
              "totals",
              Source.DERIVED,
              Partitioning.SUBJECT,
              "One row for each stream of a recording that has been processed to its end");

  public static final TableSpec<Frame> LATE_FRAMES =
      SharedColumns.<Frame>ofRecording(frame -> frame.recording().id())
          .required("sequence", LONG, "The frame's number in the recording", Frame::sequence)
          .required("last", BOOLEAN, "Whether the frame ends the recording", Frame::last)
          .table(
              "late_frames",
              Source.DERIVED,
              Partitioning.SUBJECT,
              "One row for each frame that came after later ones, until its recording is reprocessed");

  private RecordingTables() {}

  private static @Nullable List<String> known(List<Muscle> muscles, Function<Muscle, String> part) {
    List<String> parts = muscles.stream().map(part).toList();
    return parts.stream().allMatch(String::isEmpty) ? null : parts;
  }
}
