package io.myolake.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads a frame field by field, in the order of {@code frame-v1.avsc}. Avro's own readers allocate
 * whatever length the input claims; this one checks each against the bytes that are left.
 */
final class FrameReader {
  private final byte[] bytes;
  private final ByteArrayInputStream rest;
  private final BinaryDecoder in;

  FrameReader(byte[] bytes, int from) {
    this.bytes = bytes;
    this.rest = new ByteArrayInputStream(bytes, from, bytes.length - from);
    this.in = DecoderFactory.get().directBinaryDecoder(rest, null);
  }

  /** Reads one part of a frame. */
  interface Part<T> {
    T read(FrameReader reader) throws IOException;
  }

  RecordingId id() throws IOException {
    return new RecordingId(text(), text(), text(), text());
  }

  Frame frame() throws IOException {
    Recording recording =
        new Recording(
            id(),
            time(),
            in.readBoolean(),
            optional(FrameReader::text),
            optional(FrameReader::text),
            in.readBoolean(),
            optional(FrameReader::text),
            attributes());
    Frame frame =
        new Frame(
            recording,
            in.readLong(),
            in.readLong(),
            in.readBoolean(),
            array(FrameReader::block, Limits.STREAMS),
            array(r -> new Reject(text(), text(), buffer())));
    if (rest.available() > 0) {
      throw new IOException(rest.available() + " bytes follow its end");
    }
    return frame;
  }

  private Block block() throws IOException {
    StreamInfo stream =
        new StreamInfo(
            text(),
            symbol("modality", Modality.values()),
            symbol("layout", Layout.values()),
            in.readDouble(),
            optional(FrameReader::text),
            channels(),
            attributes());
    return new Block(
        stream,
        in.readLong(),
        samples(stream.channels().size()),
        array(r -> new Gap(in.readLong(), in.readInt(), optional(c -> in.readInt()))),
        array(r -> new Mark(text(), text(), in.readLong(), in.readInt())),
        new SampleClock(in.readLong(), time(), in.readDouble()),
        optional(FrameReader::reception));
  }

  private List<String> channels() throws IOException {
    int count = in.readInt();
    List<String> names = array(FrameReader::text, Limits.CHANNELS);
    if (names.isEmpty()) {
      return StreamInfo.numbered(count);
    }
    if (names.size() != count) {
      throw new IOException(names.size() + " names for " + count + " channels");
    }
    return names;
  }

  private Samples samples(int channels) throws IOException {
    int count = in.readInt();
    SampleType type = symbol("sample type", SampleType.values());
    List<Double> scale = array(r -> in.readDouble());
    List<Double> offset = array(r -> in.readDouble());
    String encoding = text();
    if (!encoding.equals(Samples.ENCODING)) {
      Limits.checkText("encoding", encoding);
      throw new IOException("unknown encoding \"" + encoding + "\"");
    }
    return new Samples(type, channels, count, buffer(), scale, offset);
  }

  private Reception reception() throws IOException {
    return new Reception(
        time(),
        optional(r -> in.readLong()),
        optional(r -> in.readFloat()),
        in.readInt(),
        in.readLong());
  }

  private Map<String, String> attributes() throws IOException {
    Map<String, String> attributes = new HashMap<>();
    for (Map.Entry<String, String> entry : array(r -> Map.entry(text(), text()))) {
      attributes.put(entry.getKey(), entry.getValue());
    }
    return attributes;
  }

  private Instant time() throws IOException {
    return Micros.toInstant(in.readLong());
  }

  private String text() throws IOException {
    try {
      return UTF_8.newDecoder().decode(buffer()).toString();
    } catch (CharacterCodingException e) {
      throw new IOException("a text is not UTF-8", e);
    }
  }

  private ByteBuffer buffer() throws IOException {
    long length = in.readLong();
    if (length < 0 || length > rest.available()) {
      throw new EOFException();
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes, bytes.length - rest.available(), (int) length);
    in.skipFixed((int) length);
    return buffer;
  }

  private <E> E symbol(String what, E[] symbols) throws IOException {
    int index = in.readEnum();
    if (index < 0 || index >= symbols.length) {
      throw new IOException("unknown " + what + " " + index);
    }
    return symbols[index];
  }

  private <T> @Nullable T optional(Part<T> part) throws IOException {
    int branch = in.readIndex();
    return switch (branch) {
      case 0 -> null;
      case 1 -> part.read(this);
      default -> throw new IOException("unknown branch " + branch + " of an optional field");
    };
  }

  private <T> List<T> array(Part<T> part) throws IOException {
    return array(part, Limits.ITEMS);
  }

  private <T> List<T> array(Part<T> part, int most) throws IOException {
    List<T> items = new ArrayList<>();
    for (long count = in.readLong(); count != 0; count = in.readLong()) {
      if (count < 0) {
        // A negative count is followed by the size of those items in bytes.
        count = -count;
        in.readLong();
      }
      if (count < 0 || count > most - items.size()) {
        throw new IOException("a list is longer than the limit of " + most);
      }
      for (long i = 0; i < count; i++) {
        items.add(part.read(this));
      }
    }
    return items;
  }
}
