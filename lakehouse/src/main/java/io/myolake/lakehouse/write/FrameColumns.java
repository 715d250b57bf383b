package io.myolake.lakehouse.write;

import io.myolake.lakehouse.internal.SampleChecksum;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Reception;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import io.myolake.schemas.RiceCodec;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.types.Types;

/** Puts the parts of a frame into their columns. A row of frames keeps every field of its frame. */
final class FrameColumns {
  private FrameColumns() {}

  static OffsetDateTime time(Instant instant) {
    // atOffset would make new rules of the zone for each call.
    return OffsetDateTime.of(
        LocalDateTime.ofEpochSecond(instant.getEpochSecond(), instant.getNano(), ZoneOffset.UTC),
        ZoneOffset.UTC);
  }

  /** Gives the bytes that its samples take. */
  static long set(Record row, Frame frame) {
    Instant began = frame.recording().start();
    List<Block> blocks = frame.blocks();
    set(row, frame.recording());
    row.setField("sequence", frame.sequence());
    row.setField("last", frame.last());
    row.setField(
        "start_time",
        time(
            blocks.stream()
                .map(b -> b.clock().timeOf(b.firstSample()))
                .min(Instant::compareTo)
                .orElse(began)));
    row.setField(
        "end_time",
        time(
            blocks.stream()
                .map(b -> b.clock().timeOf(b.endSample()))
                .max(Instant::compareTo)
                .orElse(began)));
    row.setField("version", FrameCodec.VERSION);
    row.setField("series", frame.series());
    row.setField("recording_start", time(began));
    setList(row, "rejects", frame.rejects(), FrameColumns::set);
    long bytes = 0;
    for (Record block : setList(row, "blocks", blocks, FrameColumns::set)) {
      bytes += ((ByteBuffer) block.getField("data")).remaining();
    }
    return bytes;
  }

  static void set(Record row, Recording recording) {
    row.setField("start_known", recording.startKnown());
    row.setField("device", recording.device());
    row.setField("placement", recording.placement());
    row.setField("reference", recording.reference());
    row.setField("content", recording.content());
    row.setField("attributes", sorted(recording.attributes()));
  }

  static void set(Record row, StreamInfo stream) {
    row.setField("stream", stream.name());
    row.setField("modality", stream.modality().toString());
    row.setField("layout", stream.layout().toString());
    row.setField("rate", stream.rate());
    row.setField("unit", stream.unit());
    row.setField("channels", stream.channels());
    row.setField("attributes", sorted(stream.attributes()));
  }

  static void set(Record row, Reject reject) {
    row.setField("place", reject.place());
    row.setField("reason", reject.reason());
    row.setField("bytes", reject.bytes());
  }

  private static void set(Record row, Block block) {
    Samples samples = block.samples();
    set(row, block.stream());
    row.setField("first_sample", block.firstSample());
    row.setField("samples", samples.count());
    row.setField("sample_type", samples.type().toString());
    row.setField("scale", samples.scale());
    row.setField("offset", samples.offset());
    Optional<ByteBuffer> code = RiceCodec.encode(samples);
    row.setField("encoding", code.isPresent() ? RiceCodec.ENCODING : Samples.ENCODING);
    row.setField("data", code.orElseGet(samples::data));
    if (row.struct().field("checksum") != null) {
      row.setField("checksum", SampleChecksum.of(samples.data()));
    }
    setList(
        row,
        "gaps",
        block.gaps(),
        (item, gap) -> {
          item.setField("first_sample", gap.firstSample());
          item.setField("samples", gap.samples());
          item.setField("channel", gap.channel());
        });
    setList(
        row,
        "marks",
        block.marks(),
        (item, mark) -> {
          item.setField("first_sample", mark.firstSample());
          item.setField("samples", mark.samples());
          item.setField("kind", mark.kind());
          item.setField("value", mark.value());
        });
    row.setField("clock_sample", block.clock().sample());
    row.setField("clock_time", time(block.clock().time()));
    row.setField("clock_rate", block.clock().rate());
    Reception reception = block.reception();
    if (reception != null) {
      row.setField("received_time", time(reception.time()));
      row.setField("device_time", reception.deviceMicros());
      row.setField("signal_strength", reception.signalStrength());
      row.setField("packets", reception.packets());
      row.setField("lost_packets", reception.lostPackets());
    }
  }

  private static <T> List<Record> setList(
      Record row, String column, List<T> items, BiConsumer<Record, T> setter) {
    Types.StructType struct =
        row.struct().fieldType(column).asListType().elementType().asStructType();
    List<Record> records = new ArrayList<>(items.size());
    for (T item : items) {
      Record record = GenericRecord.create(struct);
      setter.accept(record, item);
      records.add(record);
    }
    row.setField(column, records);
    return records;
  }

  private static Map<String, String> sorted(Map<String, String> map) {
    return map.isEmpty() ? Map.of() : new TreeMap<>(map);
  }
}
