package io.myolake.agent.format;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.internal.ChannelKinds;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts a file's channels into streams, and applies what the user has said to the main ones. */
final class ChannelGrouping {
  /**
   * In Hz. What is slower cannot be the signal that its name suggests, or not one to take features
   * of.
   */
  private static final double SLOWEST_MUSCLE = 50;

  private static final double SLOWEST = 20;

  private ChannelGrouping() {}

  /** A stream, and the channels that it is made of. */
  record Group(StreamInfo stream, List<Channel> channels) {}

  private record Kind(String group, @Nullable Modality modality, double rate, String unit) {
    static Kind of(Channel channel) {
      return new Kind(
          channel.group(), channel.modality(), channel.rate(), ChannelKinds.unit(channel.unit()));
    }

    Kind as(Modality other) {
      return new Kind(group, other, rate, unit);
    }
  }

  /**
   * The main streams come first. They are those of EMG, where a channel that says nothing counts as
   * EMG unless others do say so and differ from it in rate or unit. Failing that, it is the first.
   */
  static List<Group> of(List<Channel> given, Layout layout, Opening file) {
    List<Channel> channels = ChannelKinds.withoutEeg(given);
    Set<Kind> named =
        channels.stream()
            .map(Kind::of)
            .filter(kind -> kind.modality == Modality.EMG)
            .collect(Collectors.toSet());
    Map<Kind, List<Channel>> kinds = new LinkedHashMap<>();
    for (Channel channel : channels) {
      Kind kind = Kind.of(channel);
      if (kind.modality == null) {
        kind =
            kind.as(
                named.isEmpty() || named.contains(kind.as(Modality.EMG))
                    ? Modality.EMG
                    : Modality.OTHER);
      }
      if (kind.modality != Modality.TEMPERATURE
          && kind.rate
              < (kind.modality == Modality.EMG || kind.modality == Modality.MMG
                  ? SLOWEST_MUSCLE
                  : SLOWEST)) {
        kind = kind.as(Modality.OTHER);
      }
      kinds.computeIfAbsent(kind, key -> new ArrayList<>()).add(channel);
    }
    if (kinds.size() > Limits.STREAMS) {
      throw new IllegalArgumentException(
          "it has " + kinds.size() + " streams, and the limit is " + Limits.STREAMS);
    }
    List<Kind> order =
        kinds.keySet().stream()
            .sorted(Comparator.comparing(kind -> kind.modality != Modality.EMG))
            .toList();
    Set<String> names = new HashSet<>();
    List<Group> groups = new ArrayList<>();
    for (Kind kind : order) {
      List<Channel> own = requireNonNull(kinds.get(kind));
      boolean main = groups.isEmpty() || kind.modality == Modality.EMG;
      if (kind.modality == Modality.EMG) {
        ChannelKinds.warnOfUnclear(channels, own, file);
      }
      Modality modality =
          requireNonNull(main && file.modality() != null ? file.modality() : kind.modality);
      String base = kind.group.matches("\\d*") ? modality.toString() : kind.group;
      String name = base;
      for (int copy = 2; !names.add(name); copy++) {
        name = base + "-" + copy;
      }
      Layout laid = file.options().layout() == Layout.RING ? Layout.RING : layout;
      String unit = !kind.unit.isEmpty() ? own.get(0).unit() : main ? file.options().unit() : null;
      groups.add(
          new Group(
              new StreamInfo(
                  name,
                  modality,
                  main ? laid : Layout.NONE,
                  kind.rate,
                  unit,
                  names(own),
                  range(own)),
              own));
    }
    compare(groups.get(0).stream, file);
    return groups;
  }

  private static List<String> names(List<Channel> channels) {
    return IntStream.range(0, channels.size())
        .mapToObj(i -> channels.get(i).name().isEmpty() ? "ch" + (i + 1) : channels.get(i).name())
        .toList();
  }

  private static Map<String, String> range(List<Channel> channels) {
    List<Double> range = channels.get(0).range();
    return range.isEmpty() || channels.stream().anyMatch(channel -> !channel.range().equals(range))
        ? Map.of()
        : Map.of("minimum", Numbers.plain(range.get(0)), "maximum", Numbers.plain(range.get(1)));
  }

  /** A flag may be meant for other files of the same folder, so the file's own word stands. */
  private static void compare(StreamInfo stream, Opening file) {
    Double rate = file.options().rate();
    if (rate != null && Math.abs(rate / stream.rate() - 1) > 1e-6) {
      file.warn(
          "it states a rate of "
              + Numbers.plain(stream.rate())
              + " Hz, so the given "
              + Numbers.plain(rate)
              + " Hz is not used");
    }
    String unit = file.options().unit();
    if (unit != null && !unit.equals(stream.unit())) {
      file.warn("it states the unit " + stream.unit() + ", so the given " + unit + " is not used");
    }
  }
}
