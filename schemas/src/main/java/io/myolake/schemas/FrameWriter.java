package io.myolake.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** Writes a frame field by field, in the order of {@code frame-v1.avsc}. */
@SuppressWarnings("EnumOrdinal") // SchemaTest holds the enums to the order of the schema.
final class FrameWriter {
  private final BinaryEncoder out;

  private FrameWriter(BinaryEncoder out) {
    this.out = out;
  }

  private interface Part<T> {
    void write(T value) throws IOException;
  }

  static byte[] write(byte[] header, Frame frame) {
    int size = 512;
    for (Block block : frame.blocks()) {
      size += block.samples().data().remaining() + 256;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(size);
    bytes.writeBytes(header);
    try {
      new FrameWriter(EncoderFactory.get().directBinaryEncoder(bytes, null)).frame(frame);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void frame(Frame frame) throws IOException {
    Recording recording = frame.recording();
    out.writeString(recording.id().study());
    out.writeString(recording.id().subject());
    out.writeString(recording.id().session());
    out.writeString(recording.id().name());
    out.writeLong(Micros.of(recording.start()));
    out.writeBoolean(recording.startKnown());
    optional(recording.device(), out::writeString);
    optional(recording.placement(), out::writeString);
    out.writeBoolean(recording.reference());
    optional(recording.content(), out::writeString);
    attributes(recording.attributes());
    out.writeLong(frame.series());
    out.writeLong(frame.sequence());
    out.writeBoolean(frame.last());
    array(frame.blocks(), this::block);
    array(
        frame.rejects(),
        reject -> {
          out.writeString(reject.place());
          out.writeString(reject.reason());
          out.writeBytes(reject.bytes());
        });
  }

  private void block(Block block) throws IOException {
    stream(block.stream());
    Samples samples = block.samples();
    out.writeLong(block.firstSample());
    out.writeInt(samples.count());
    out.writeEnum(samples.type().ordinal());
    array(samples.scale(), out::writeDouble);
    array(samples.offset(), out::writeDouble);
    out.writeString(Samples.ENCODING);
    out.writeBytes(samples.data());
    array(
        block.gaps(),
        gap -> {
          out.writeLong(gap.firstSample());
          out.writeInt(gap.samples());
          optional(gap.channel(), out::writeInt);
        });
    array(
        block.marks(),
        mark -> {
          out.writeString(mark.kind());
          out.writeString(mark.value());
          out.writeLong(mark.firstSample());
          out.writeInt(mark.samples());
        });
    out.writeLong(block.clock().sample());
    out.writeLong(Micros.of(block.clock().time()));
    out.writeDouble(block.clock().rate());
    optional(block.reception(), this::reception);
  }

  private void stream(StreamInfo stream) throws IOException {
    List<String> names = stream.channels();
    out.writeString(stream.name());
    out.writeEnum(stream.modality().ordinal());
    out.writeEnum(stream.layout().ordinal());
    out.writeDouble(stream.rate());
    optional(stream.unit(), out::writeString);
    out.writeInt(names.size());
    array(
        names.equals(StreamInfo.numbered(names.size())) ? List.<String>of() : names,
        out::writeString);
    attributes(stream.attributes());
  }

  private void reception(Reception reception) throws IOException {
    out.writeLong(Micros.of(reception.time()));
    optional(reception.deviceMicros(), out::writeLong);
    optional(reception.signalStrength(), out::writeFloat);
    out.writeInt(reception.packets());
    out.writeLong(reception.lostPackets());
  }

  /**
   * Avro lays out a map as an array of its entries. Sorted, so that equal maps give equal bytes.
   */
  private void attributes(Map<String, String> attributes) throws IOException {
    array(
        new TreeMap<>(attributes).entrySet(),
        entry -> {
          out.writeString(entry.getKey());
          out.writeString(entry.getValue());
        });
  }

  private <T> void array(Collection<T> items, Part<T> part) throws IOException {
    out.writeArrayStart();
    out.setItemCount(items.size());
    for (T item : items) {
      out.startItem();
      part.write(item);
    }
    out.writeArrayEnd();
  }

  private <T> void optional(@Nullable T value, Part<T> part) throws IOException {
    out.writeIndex(value == null ? 0 : 1);
    if (value != null) {
      part.write(value);
    }
  }
}
