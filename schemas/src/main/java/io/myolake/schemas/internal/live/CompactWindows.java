package io.myolake.schemas.internal.live;

import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.SingleObject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Some windows of one stream in Avro's single-object encoding, field by field in the order of
 * {@code windows-v1.avsc}.
 */
public final class CompactWindows {
  public static final Schema SCHEMA = SingleObject.schema("windows-v1.avsc");

  private static final byte[] HEADER = SingleObject.header(SCHEMA);

  private CompactWindows() {}

  private interface Writing<T> {
    void write(T item) throws IOException;
  }

  private interface Reading<T> {
    T read() throws IOException;
  }

  static boolean begins(byte[] message) {
    return message.length >= HEADER.length
        && Arrays.equals(message, 0, HEADER.length, HEADER, 0, HEADER.length);
  }

  static byte[] encode(List<LiveWindow> windows) {
    LiveWindow first = windows.get(0);
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream(256 + windows.size() * (64 + 2 * size(first.features())));
    bytes.writeBytes(HEADER);
    BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    RecordingId id = first.id();
    try {
      for (String name :
          List.of(
              id.study(), id.subject(), id.session(), id.name(), first.stream(), first.recipe())) {
        out.writeString(name);
      }
      array(
          out,
          first.features().entrySet(),
          column -> {
            out.writeString(column.getKey());
            out.writeInt(column.getValue().length);
          });
      array(out, windows, window -> write(out, window));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void write(BinaryEncoder out, LiveWindow window) throws IOException {
    out.writeLong(window.firstSample());
    out.writeLong(Micros.of(window.start()));
    out.writeLong(Micros.of(window.end()));
    optional(out, window.label());
    optional(out, window.position());
    array(out, window.flags(), out::writeString);
    array(
        out,
        window.channelFlags().entrySet(),
        flag -> {
          out.writeString(flag.getKey());
          array(out, flag.getValue(), out::writeInt);
        });
    out.writeBytes(floats(window.features()));
    out.writeBytes(floats(window.corrected()));
    array(
        out,
        window.predictions(),
        prediction -> {
          out.writeString(prediction.name());
          out.writeString(prediction.model());
          optional(out, prediction.voted());
          optional(out, prediction.raw());
          array(
              out,
              prediction.values().entrySet(),
              value -> {
                out.writeString(value.getKey());
                out.writeFloat(value.getValue());
              });
          out.writeFloat(prediction.confidence());
          out.writeBoolean(prediction.rejected());
        });
  }

  private static int size(Map<String, float[]> features) {
    int values = 0;
    for (float[] column : features.values()) {
      values += column.length;
    }
    return Float.BYTES * values;
  }

  private static byte[] floats(Map<String, float[]> features) {
    byte[] bytes = new byte[size(features)];
    FloatBuffer floats = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    features.values().forEach(floats::put);
    return bytes;
  }

  private static void optional(BinaryEncoder out, @Nullable String text) throws IOException {
    out.writeIndex(text == null ? 0 : 1);
    if (text != null) {
      out.writeString(text);
    }
  }

  /** A map is written as an array of its entries. */
  private static <T> void array(BinaryEncoder out, Collection<T> items, Writing<T> each)
      throws IOException {
    out.setItemCount(items.size());
    for (T item : items) {
      each.write(item);
    }
    out.writeArrayEnd();
  }

  /** Reads a message that the job has written. */
  public static List<LiveWindow> decode(byte[] message) throws IOException {
    if (!begins(message)) {
      throw new IOException(
          "Cannot read a message of the live topic: it is not in the compact form");
    }
    BinaryDecoder in =
        DecoderFactory.get()
            .binaryDecoder(message, HEADER.length, message.length - HEADER.length, null);
    try {
      RecordingId id =
          new RecordingId(in.readString(), in.readString(), in.readString(), in.readString());
      String stream = in.readString();
      String recipe = in.readString();
      Map<String, Integer> columns = map(in, in::readInt);
      return array(
          in,
          () ->
              new LiveWindow(
                  id,
                  stream,
                  recipe,
                  in.readLong(),
                  Micros.toInstant(in.readLong()),
                  Micros.toInstant(in.readLong()),
                  optional(in),
                  optional(in),
                  array(in, in::readString),
                  map(in, () -> array(in, in::readInt)),
                  floats(in, columns),
                  floats(in, columns),
                  array(
                      in,
                      () ->
                          new LiveWindow.Prediction(
                              in.readString(),
                              in.readString(),
                              optional(in),
                              optional(in),
                              map(in, in::readFloat),
                              in.readFloat(),
                              in.readBoolean()))));
    } catch (RuntimeException e) {
      throw new IOException("Cannot read a message of the live topic: " + e, e);
    }
  }

  private static Map<String, float[]> floats(BinaryDecoder in, Map<String, Integer> columns)
      throws IOException {
    FloatBuffer floats = in.readBytes(null).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    Map<String, float[]> features = new LinkedHashMap<>();
    if (floats.hasRemaining()) {
      columns.forEach(
          (name, count) -> {
            float[] values = new float[Objects.checkIndex(count, floats.remaining() + 1)];
            floats.get(values);
            features.put(name, values);
          });
    }
    return features;
  }

  private static @Nullable String optional(BinaryDecoder in) throws IOException {
    return in.readIndex() == 0 ? null : in.readString();
  }

  private static <T> List<T> array(BinaryDecoder in, Reading<T> each) throws IOException {
    List<T> items = new ArrayList<>();
    for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
      for (long i = 0; i < count; i++) {
        items.add(each.read());
      }
    }
    return items;
  }

  private static <T> Map<String, T> map(BinaryDecoder in, Reading<T> each) throws IOException {
    Map<String, T> entries = new LinkedHashMap<>();
    array(in, () -> Map.entry(in.readString(), each.read()))
        .forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    return entries;
  }
}
