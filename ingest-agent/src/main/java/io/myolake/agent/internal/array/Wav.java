package io.myolake.agent.internal.array;

import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A WAV file of integers or floats. They are stored as they are, without a unit. */
public final class Wav implements Format {
  private static final int LONGEST_HEADER = 1 << 20;
  private static final int INTEGERS = 1;
  private static final int FLOATS = 3;
  private static final int EXTENSIBLE = 0xfffe;

  @Override
  public List<String> endings() {
    return List.of(".wav");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    if (!file.start(12).matches("(?s)(RIFF|RF64).{4}WAVE")) {
      return null;
    }
    String head = file.start(LONGEST_HEADER);
    ByteBuffer bytes =
        ByteBuffer.wrap(head.getBytes(StandardCharsets.ISO_8859_1)).order(ByteOrder.LITTLE_ENDIAN);
    int format = -1;
    for (long next = 12; next + 8 <= head.length(); ) {
      int at = (int) next;
      long length = Integer.toUnsignedLong(bytes.getInt(at + 4));
      if (head.startsWith("data", at) && format > 0) {
        return samples(file, bytes, format, at + 8, length);
      }
      format = head.startsWith("fmt ", at) && length >= 16 ? at + 8 : format;
      next += 8 + length + length % 2;
    }
    throw file.invalid(
        "its WAV header is damaged, or longer than the limit of " + LONGEST_HEADER + " bytes");
  }

  private static Contents samples(Opening file, ByteBuffer head, int format, int start, long length)
      throws IOException {
    int code =
        head.getChar(format) == EXTENSIBLE && format + 26 <= start
            ? head.getChar(format + 24)
            : head.getChar(format);
    int channels = head.getChar(format + 2);
    int size = channels == 0 ? 0 : head.getChar(format + 12) / channels;
    NumberType type =
        NumberType.of(
            code == FLOATS ? 'f' : code != INTEGERS ? '?' : size == 1 ? 'u' : 'i',
            size,
            ByteOrder.LITTLE_ENDIAN);
    if (type == null) {
      throw file.invalid(
          "its sound is compressed, or its header is damaged. Save it as PCM or floats");
    }
    // A recorder that was cut off has not written the length, and RF64 has it elsewhere.
    long stated = length == 0 || length == 0xffffffffL ? -1 : length / ((long) size * channels);
    return SampleArray.numbered(
        SampleArray.contents(file, file.path(), start, type, channels, stated, false),
        channels,
        (double) Integer.toUnsignedLong(head.getInt(format + 4)));
  }
}
