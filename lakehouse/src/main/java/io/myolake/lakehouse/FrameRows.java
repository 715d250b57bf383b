package io.myolake.lakehouse;

import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Gap;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Reception;
import io.myolake.schemas.Reject;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.nio.ByteBuffer;
import java.time.OffsetDateTime;
import java.util.Locale;

/** Turns rows of the frames table back into frames. */
final class FrameRows {
  private FrameRows() {}

  static Frame frame(TableRow row) {
    return new Frame(
        row.recording("recording_start"),
        row.whole("series"),
        row.whole("sequence"),
        row.is("last"),
        row.structs("blocks").stream().map(FrameRows::block).toList(),
        row.structs("rejects").stream()
            .map(
                reject ->
                    new Reject(
                        reject.text("place"),
                        reject.text("reason"),
                        ByteBuffer.wrap(reject.bytes("bytes"))))
            .toList());
  }

  static Block block(TableRow row) {
    StreamInfo stream =
        new StreamInfo(
            row.text("stream"),
            Modality.of(row.text("modality")),
            Layout.of(row.text("layout")),
            row.number("rate"),
            row.optional("unit", String.class),
            row.list("channels", String.class),
            row.map("attributes", String.class));
    SampleType type = SampleType.valueOf(row.text("sample_type").toUpperCase(Locale.ROOT));
    byte[] data =
        StoredFrames.plain(
            row.text("encoding"),
            row.bytes("data"),
            type,
            stream.channels().size(),
            row.integer("samples"));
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
        row.structs("gaps").stream()
            .map(
                gap ->
                    new Gap(
                        gap.whole("first_sample"),
                        gap.integer("samples"),
                        gap.optional("channel", Integer.class)))
            .toList(),
        row.structs("marks").stream()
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
}
