package io.myolake.agent.internal;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.source.InputException;
import io.myolake.schemas.Modality;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The columns that the user has named as the signal.
 *
 * @param names or numbers from 1, or all; empty if none is named
 */
public record SignalColumns(List<String> names) {
  public boolean areGiven() {
    return !names.isEmpty();
  }

  public boolean has(String name, int number) {
    return names.stream()
        .anyMatch(
            each ->
                each.equalsIgnoreCase("all")
                    || each.equalsIgnoreCase(name)
                    || each.equals(String.valueOf(number)));
  }

  /** Fails for one that is none of these, each under its number. */
  public void check(Map<Integer, String> channels, String place) throws InputException {
    for (String name : names) {
      if (channels.entrySet().stream()
          .noneMatch(
              channel ->
                  new SignalColumns(List.of(name)).has(channel.getValue(), channel.getKey()))) {
        throw InputException.wrongCall(
            place,
            "Unknown signal column \""
                + name
                + "\": give one of "
                + channels.entrySet().stream()
                    .limit(40)
                    .map(channel -> channel.getKey() + " (" + channel.getValue() + ")")
                    .collect(Collectors.joining(", ")));
      }
    }
  }

  /**
   * A channel with its modality by these. Main streams are those of EMG until --modality is
   * applied.
   */
  public Channel sort(Channel channel, int number) {
    return has(channel.name(), number)
        ? channel.measuring(Modality.EMG)
        : channel.modality() == null || channel.modality() == Modality.EMG
            ? channel.measuring(Modality.OTHER)
            : channel;
  }

  public void applyTo(Contents contents, Opening file) throws InputException {
    if (areGiven()) {
      Map<Integer, String> channels = new TreeMap<>();
      contents.revise(
          channel -> {
            channels.put(channels.size() + 1, channel.name());
            return sort(channel, channels.size());
          });
      check(channels, file.place());
    }
  }
}
