package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;

import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What could not be read or processed. Reprocessing replaces only the rows that name a recipe. */
public final class RejectTable {
  /** Begins the reason of a row that stands for lost messages. */
  public static final String LOST = "Kafka has deleted ";

  /** A reject, with as much of its owner as is known. */
  public record Row(
      @Nullable String study,
      @Nullable String subject,
      @Nullable RecordingId id,
      Instant arrival,
      @Nullable String recipe,
      Reject reject) {
    public static Row of(@Nullable RecordingId id, Instant arrival, Reject reject) {
      return new Row(
          id == null ? null : id.study(),
          id == null ? null : id.subject(),
          id,
          arrival,
          null,
          reject);
    }

    /** Says why stored samples could not be processed under a recipe. */
    public static Row unprocessed(
        RecordingId id, Instant arrival, String recipe, String place, String reason) {
      return new Row(
          id.study(),
          id.subject(),
          id,
          arrival,
          recipe,
          new Reject(place, reason, ByteBuffer.allocate(0)));
    }

    /** Says why a message is not kept, and names no subject. */
    public static Row dropped(String study, Instant arrival, String place, String reason) {
      return new Row(
          study, null, null, arrival, null, new Reject(place, reason, ByteBuffer.allocate(0)));
    }

    /** Says that Kafka has deleted some messages just before a place. */
    public static Row lost(String study, Instant arrival, String place, long messages) {
      return dropped(
          study,
          arrival,
          place,
          LOST + messages + " messages before this one, which the job had not read");
    }
  }

  public static final TableSpec<Row> TABLE =
      new Columns<Row>()
          .optional("study", TEXT, "The study, if it could be read", Row::study)
          .optional("subject", TEXT, "The subject, if it could be read", Row::subject)
          .with(
              new Columns<RecordingId>()
                  .optional(
                      "session", TEXT, "The session, if it could be read", RecordingId::session)
                  .optional(
                      "recording", TEXT, "The recording, if it could be read", RecordingId::name),
              Row::id)
          .required(
              "arrival_time", TIME, "The time of the Kafka message that brought it", Row::arrival)
          .optional(
              "recipe",
              TEXT,
              "The recipe under which stored samples could not be processed; else null",
              Row::recipe)
          .with(SharedColumns.reject(), Row::reject)
          .table(
              "rejects",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each thing that could not be read")
          .holding(row -> bytes(row.reject));

  private RejectTable() {}

  /** The memory that one takes. */
  public static long bytes(Reject reject) {
    return (long) reject.bytes().remaining() + reject.place().length() + reject.reason().length();
  }
}
