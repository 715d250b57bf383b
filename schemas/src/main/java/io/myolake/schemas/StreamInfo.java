package io.myolake.schemas;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The channels of one modality at one rate. It stays the same throughout a recording.
 *
 * @param rate the nominal sampling rate, in Hz
 * @param unit the unit of the values, if known
 * @param channels a name for each channel
 */
public record StreamInfo(
    String name,
    Modality modality,
    Layout layout,
    double rate,
    @Nullable String unit,
    List<String> channels,
    Map<String, String> attributes) {

  /** Shared, since each frame would otherwise hold its own texts. */
  private static final List<String> NUMBERED =
      IntStream.rangeClosed(1, Limits.CHANNELS)
          .mapToObj(number -> "ch".concat(Integer.toString(number)))
          .toList();

  public StreamInfo {
    Limits.checkText("stream name", name);
    Limits.checkRate(rate);
    Limits.checkRange("number of channels", channels.size(), 1, Limits.CHANNELS);
    channels.forEach(channel -> Limits.checkText("channel name", channel));
    channels = List.copyOf(channels);
    attributes = Map.copyOf(attributes);
  }

  /** The names of channels that have none: ch1, ch2 and so on. */
  public static List<String> numbered(int channels) {
    Limits.checkRange("number of channels", channels, 1, Limits.CHANNELS);
    return NUMBERED.subList(0, channels);
  }
}
