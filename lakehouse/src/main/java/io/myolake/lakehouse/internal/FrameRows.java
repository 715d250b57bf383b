package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Gap;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Reception;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.nio.ByteBuffer;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.iceberg.data.Record;

/** Turns rows of the frames table back into frames. */
public final class FrameRows {
  private FrameRows() {}

  /** A row of frames, with its message and its number. */
  public static StoredFrames.Stored stored(TableRow row) {
    return new StoredFrames.Stored(
        frame(row),
        new Origin(row.text("kafka_log"), row.whole("kafka_offset"), row.time("arrival_time")),
        row.whole("arrival"));
  }

  /**
   * The recording that a row of recordings or frames describes, with its start in the named column.
   */
  public static Recording recording(TableRow row, String start) {
    return new Recording(
        row.id(),
        row.time(start),
        row.is("start_known"),
        row.optional("device", String.class),
        row.optional("placement", String.class),
        row.is("reference"),
        row.optional("content", String.class),
        row.map("attributes", String.class));
  }

  /** A list of structs that is required. */
  public static List<TableRow> structs(TableRow row, String column) {
    return row.list(column, Record.class).stream().map(TableRow::new).toList();
  }

  /** The stream that a block or a row of streams describes. */
  public static StreamInfo stream(TableRow row) {
    return new StreamInfo(
        row.text("stream"),
        Modality.of(row.text("modality")),
        Layout.of(row.text("layout")),
        row.number("rate"),
        row.optional("unit", String.class),
        row.list("channels", String.class),
        row.map("attributes", String.class));
  }

  private static Frame frame(TableRow row) {
    return new Frame(
        recording(row, "recording_start"),
        row.whole("series"),
        row.whole("sequence"),
        row.is("last"),
        structs(row, "blocks").stream().map(FrameRows::block).toList(),
        structs(row, "rejects").stream()
            .map(
                reject ->
                    new Reject(
                        reject.text("place"),
                        reject.text("reason"),
                        ByteBuffer.wrap(reject.bytes("bytes"))))
            .toList());
  }

  /** One of a row's blocks. It fails if its samples are not those that were stored. */
  public static Block block(TableRow row) {
    StreamInfo stream = stream(row);
    SampleType type = SampleType.valueOf(row.text("sample_type").toUpperCase(Locale.ROOT));
    byte[] data =
        StoredFrames.plain(
            row.text("encoding"),
            row.bytes("data"),
            type,
            stream.channels().size(),
            row.integer("samples"));
    SampleChecksum.check(data, row.optional("checksum", Long.class));
    OffsetDateTime received = row.optional("received_time", OffsetDateTime.class);
    return new Block(
        stream,
        row.whole("first_sample"),
        new Samples(
            type,
            stream.channels().size(),
            row.integer("samples"),
            ByteBuffer.wrap(data),
            row.list("scale", Double.class),
            row.list("offset", Double.class)),
        structs(row, "gaps").stream()
            .map(
                gap ->
                    new Gap(
                        gap.whole("first_sample"),
                        gap.integer("samples"),
                        gap.optional("channel", Integer.class)))
            .toList(),
        structs(row, "marks").stream()
            .map(
                mark ->
                    new Mark(
                        mark.text("kind"),
                        mark.text("value"),
                        mark.whole("first_sample"),
                        mark.integer("samples")))
            .toList(),
        new SampleClock(
            row.whole("clock_sample"), row.time("clock_time"), row.number("clock_rate")),
        received == null
            ? null
            : new Reception(
                received.toInstant(),
                row.optional("device_time", Long.class),
                row.optional("signal_strength", Float.class),
                row.integer("packets"),
                row.whole("lost_packets")));
  }

  /** The columns that {@link #recording} reads beside the names, after some that hold its start. */
  public static List<String> recordingColumns(String... first) {
    return Stream.concat(
            Stream.of(first),
            Stream.of("start_known", "device", "placement", "reference", "content", "attributes"))
        .toList();
  }
}
