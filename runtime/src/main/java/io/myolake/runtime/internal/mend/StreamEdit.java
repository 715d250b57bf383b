package io.myolake.runtime.internal.mend;

import io.myolake.lakehouse.Found;
import io.myolake.schemas.Block;
import io.myolake.schemas.Gap;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import io.myolake.settings.Numbers;
import io.myolake.settings.Setting;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code recording set} changes in one stream. Its methods throw IllegalArgumentException with
 * what to change.
 */
final class StreamEdit {
  static final List<String> KEYS =
      List.of("rate", "unit", "modality", "layout", "channels", "order");

  private final Map<String, String> facts;
  private final @Nullable String named;

  StreamEdit(Map<String, String> facts, @Nullable String named) {
    this.facts = facts;
    this.named = named;
  }

  /**
   * A stream before and after.
   *
   * @param order for each new place the channel's old one, from 0
   */
  record Edited(StreamInfo before, StreamInfo after, List<Integer> order) {
    private boolean isReordered() {
      return !order.equals(order.stream().sorted().toList());
    }

    /**
     * A list by channel in the new order. Channels that have no names of their own are known by
     * their places, so their lists stay.
     */
    String following(String list) {
      List<String> items = List.of(list.split("[,;]", -1));
      return !isReordered() || isNumbered(before) || items.size() != order.size()
          ? list
          : String.join(",", moved(items));
    }

    private <T> List<T> moved(List<T> byChannel) {
      return byChannel.size() < order.size()
          ? byChannel
          : order.stream().map(byChannel::get).toList();
    }

    void describe(Map<String, String> was, Map<String, String> becomes) {
      was.putAll(facts(before, order.stream().sorted().toList()));
      becomes.putAll(facts(after, order));
    }

    private static Map<String, String> facts(StreamInfo stream, List<Integer> order) {
      return Map.of(
          "stream",
          stream.name(),
          "rate",
          Numbers.plain(stream.rate()),
          "unit",
          Objects.toString(stream.unit(), ""),
          "modality",
          stream.modality().toString(),
          "layout",
          stream.layout().toString(),
          "channels",
          String.join(",", stream.channels()),
          "order",
          order.stream().map(place -> String.valueOf(place + 1)).collect(Collectors.joining(",")));
    }

    /** Each sample keeps its bytes. */
    Block apply(Block block) {
      Samples old = block.samples();
      int bytes = old.count() * old.type().bytes();
      ByteBuffer data = ByteBuffer.allocate(bytes * order.size());
      order.forEach(channel -> data.put(old.data().slice(channel * bytes, bytes)));
      List<Gap> gaps =
          block.gaps().stream()
              .map(
                  gap ->
                      gap.channel() == null
                          ? gap
                          : new Gap(gap.firstSample(), gap.samples(), order.indexOf(gap.channel())))
              .toList();
      // The clock of a live stream was fitted to when its samples came.
      SampleClock clock =
          after.rate() == before.rate() || block.reception() != null
              ? block.clock()
              : new SampleClock(0, block.clock().timeOf(0), after.rate());
      return new Block(
          after,
          block.firstSample(),
          new Samples(
              old.type(),
              old.channels(),
              old.count(),
              data.flip(),
              moved(old.scale()),
              moved(old.offset())),
          gaps,
          block.marks(),
          clock,
          block.reception());
    }
  }

  /** By its present name, the one of a recording's streams that changes, if any does. */
  Map<String, Edited> of(List<StreamInfo> streams) {
    if (KEYS.stream().noneMatch(facts::containsKey)) {
      return Map.of();
    }
    List<String> names = streams.stream().map(StreamInfo::name).toList();
    String wanted = named != null ? named : names.size() == 1 ? names.get(0) : "emg";
    if (!names.contains(wanted)) {
      throw new IllegalArgumentException(
          Found.unknown("stream", wanted, names, "the recording") + ". Name one with --stream");
    }
    StreamInfo old = streams.get(names.indexOf(wanted));
    Setting given = Setting.of(facts);
    Modality modality =
        facts.containsKey("modality")
            ? given.get("modality").choice("modality", Modality.values())
            : old.modality();
    String unit = facts.getOrDefault("unit", Objects.toString(old.unit(), ""));
    if (!unit.isEmpty()) {
      Limits.checkText("unit", unit);
    }
    Edited moving = new Edited(old, old, order(old));
    Map<String, String> attributes = new HashMap<>(old.attributes());
    List.of("side", Muscle.ATTRIBUTE)
        .forEach(name -> attributes.computeIfPresent(name, (key, list) -> moving.following(list)));
    StreamInfo after =
        new StreamInfo(
            old.name().equals(old.modality().toString()) && !names.contains(modality.toString())
                ? modality.toString()
                : old.name(),
            modality,
            facts.containsKey("layout")
                ? given.get("layout").choice("layout", Layout.values())
                : old.layout(),
            facts.containsKey("rate") ? given.get("rate").number(0.001, Limits.RATE) : old.rate(),
            unit.isEmpty() ? null : unit,
            facts.containsKey("channels")
                ? list("channels", old)
                : isNumbered(old) ? old.channels() : moving.moved(old.channels()),
            attributes);
    return Map.of(wanted, new Edited(old, after, moving.order));
  }

  private static boolean isNumbered(StreamInfo stream) {
    return stream.channels().equals(StreamInfo.numbered(stream.channels().size()));
  }

  private List<String> list(String key, StreamInfo stream) {
    List<String> items = Setting.of(facts).get(key).items().stream().map(Setting::text).toList();
    if (items.size() != stream.channels().size() || Set.copyOf(items).size() < items.size()) {
      throw Setting.of(facts)
          .get(key)
          .invalid(
              "must name each of the "
                  + stream.channels().size()
                  + " channels once, with commas between");
    }
    return items;
  }

  private List<Integer> order(StreamInfo stream) {
    List<Integer> places = IntStream.range(0, stream.channels().size()).boxed().toList();
    if (!facts.containsKey("order")) {
      return places;
    }
    List<String> items = list("order", stream);
    List<Integer> order =
        items.stream()
            .map(
                items.stream().allMatch(item -> item.matches("\\d{1,4}"))
                    ? item -> Integer.parseInt(item) - 1
                    : stream.channels()::indexOf)
            .toList();
    if (!order.stream().sorted().toList().equals(places)) {
      throw Setting.of(facts)
          .get("order")
          .invalid(
              "must have the numbers from 1 to "
                  + places.size()
                  + ", or the names "
                  + Found.list(stream.channels()));
    }
    return order;
  }
}
