package io.myolake.schemas;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    List<String> names = new ArrayList<>(channels);
    for (int channel = 1; channel <= channels; channel++) {
      names.add("ch" + channel);
    }
    return names;
  }
}
