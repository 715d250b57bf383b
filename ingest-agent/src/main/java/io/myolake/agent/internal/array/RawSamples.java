package io.myolake.agent.internal.array;

import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import io.myolake.schemas.Limits;
import io.myolake.settings.Setting;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Bare samples, as the user describes them: all channels of one instant, and then those of the
 * next.
 */
public final class RawSamples implements Format {
  private final NumberType type;
  private final int channels;

  /** Throws IllegalArgumentException with what to change. */
  public RawSamples(String name, @Nullable String count) {
    Matcher parts =
        Pattern.compile("(int|uint|float)(8|16|24|32|64)([lb]e)?")
            .matcher(name.toLowerCase(Locale.ROOT));
    NumberType known =
        parts.matches()
            ? NumberType.of(
                parts.group(1).charAt(0),
                Integer.parseInt(parts.group(2)) / 8,
                "be".equals(parts.group(3)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
            : null;
    if (known == null) {
      throw new IllegalArgumentException(
          "Invalid raw \""
              + name
              + "\": give a type such as int16, uint8, int24, float32 or int16be");
    }
    if (count == null) {
      throw new IllegalArgumentException(
          "Missing channels: bare samples need --channels beside --raw");
    }
    type = known;
    channels = Setting.of(Map.of("channels", count)).get("channels").whole(1, Limits.CHANNELS);
  }

  @Override
  public Contents read(Opening file) throws IOException {
    return SampleArray.numbered(
        SampleArray.contents(file, file.path(), 0, type, channels, -1, false),
        channels,
        file.givenRate());
  }
}
