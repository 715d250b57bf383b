package io.myolake.dashboard.internal.page;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.myolake.dashboard.Status;
import io.myolake.dashboard.internal.plot.PlotSpan;
import io.myolake.dashboard.internal.plot.PlotTrace;
import io.myolake.runtime.internal.status.LiveFeed;
import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A card for each device with an open recording. */
public final class LivePage implements Closeable {
  private static final int MOST_DRAWN = 6;
  private static final int POINTS = 400;

  /** An agent reports every 5 s, and the status follows within 4. */
  private static final Duration REPORTED_WITHIN = Duration.ofSeconds(15);

  private final LiveFeed feed = new LiveFeed();

  /** Takes the settings that reach Kafka, or null while there is none. */
  public synchronized Map<String, Object> of(
      @Nullable Map<String, String> kafka, Status status, PageRequest ask, Instant now)
      throws IOException {
    if (kafka == null) {
      feed.close();
      return Map.of(
          "running", false, "service", status.service(), "devices", List.of(), "hidden", 0);
    }
    Map<RecordingId, Status.Device> reported = new LinkedHashMap<>();
    status
        .devices()
        .forEach(
            each ->
                reported.put(
                    new RecordingId(each.study(), each.subject(), each.session(), each.recording()),
                    each));

    List<Map<String, Object>> cards = new ArrayList<>();
    int drawn = 0;
    for (LiveFeed.Device device : feed.devices(kafka, now)) {
      Recording recording = device.recording;
      Status.Device report = reported.remove(recording.id());
      if (device.silentSince().isPresent() && isOver(recording, report, status)) {
        feed.forget(recording.id());
        continue;
      }
      Map<String, Object> card =
          card(recording.id(), recording.device(), recording.placement(), report);
      device.silentSince().ifPresent(since -> card.put("silent_since", since.toString()));
      if (isChosen(card, ask) && drawn++ < MOST_DRAWN) {
        card.putAll(signals(device, ask));
      }
      cards.add(card);
    }
    // Those that fell silent before anybody looked.
    reported.forEach(
        (id, report) -> {
          if (!report.state().equals("ended")
              && Instant.parse(report.lastFrame()).plus(REPORTED_WITHIN).isBefore(now)) {
            Map<String, Object> card = card(id, report.device(), report.placement(), report);
            card.put("silent_since", report.lastFrame());
            cards.add(card);
          }
        });
    return Map.of(
        "running",
        true,
        "service",
        status.service(),
        "time",
        now.toString(),
        "devices",
        cards.stream().filter(card -> isChosen(card, ask)).toList(),
        "hidden",
        cards.stream()
            .filter(card -> !isChosen(card, ask) && ask.maySee(String.valueOf(card.get("study"))))
            .count());
  }

  /** Whether it has ended, or another recording of its device has taken its place. */
  private static boolean isOver(
      Recording recording, Status.@Nullable Device report, Status status) {
    return report != null
        ? report.state().equals("ended")
        : status.devices().stream()
            .anyMatch(
                each ->
                    each.study().equals(recording.id().study())
                        && each.subject().equals(recording.id().subject())
                        && each.state().equals("recording")
                        && Objects.equals(each.device(), recording.device())
                        && Objects.equals(each.placement(), recording.placement()));
  }

  private static boolean isChosen(Map<String, Object> card, PageRequest ask) {
    return Stream.of("study", "subject")
        .allMatch(
            name -> ask.optional(name).map(wanted -> wanted.equals(card.get(name))).orElse(true));
  }

  private static Map<String, Object> card(
      RecordingId id,
      @Nullable String device,
      @Nullable String placement,
      Status.@Nullable Device report) {
    Map<String, Object> card =
        new HashMap<>(
            Map.of(
                "study",
                id.study(),
                "subject",
                id.subject(),
                "session",
                id.session(),
                "recording",
                id.name(),
                "device",
                Stream.of(device, placement)
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(" "))));
    if (report != null) {
      card.put("last_report", report.lastReport());
    }
    return card;
  }

  private Map<String, Object> signals(LiveFeed.Device device, PageRequest ask) throws IOException {
    Deque<Block> blocks = device.streams.get(ask.optional("stream").orElse(""));
    if (blocks == null) {
      // Modalities are declared with the muscles' first.
      blocks =
          device.streams.values().stream()
              .min(Comparator.comparing(each -> each.element().stream().modality()))
              .orElse(null);
    }
    if (blocks == null) {
      return Map.of();
    }
    Block last = blocks.getLast();
    StreamInfo stream = last.stream();
    int first =
        (int) Math.min(stream.channels().size(), ask.number("channel", 1, 1, Integer.MAX_VALUE))
            - 1;
    Instant end = last.clock().timeOf(last.endSample());
    int run = (int) Math.ceil((double) LiveFeed.SHOWN.toSeconds() * stream.rate() / POINTS);
    PlotTrace trace = new PlotTrace(new PlotSpan(end, 0, 0), stream, first, run);
    for (Block block : blocks) {
      double[][] values = block.values();
      trace.add(block, values, values, 0, block.samples().count());
    }
    Map<String, Object> points = trace.points();
    List<Muscle> muscles = Muscle.of(device.recording, stream);
    return Map.of(
        "streams",
        device.streams.keySet().stream().toList(),
        "stream",
        Map.of(
            "stream",
            stream.name(),
            "layout",
            stream.layout().toString(),
            "rate",
            stream.rate(),
            "unit",
            requireNonNullElse(stream.unit(), ""),
            "channels",
            stream.channels(),
            "muscles",
            muscles.stream().map(Muscle::name).toList(),
            "sides",
            muscles.stream().map(Muscle::side).toList(),
            "attributes",
            stream.attributes()),
        "channel",
        first + 1,
        "run",
        run,
        "end",
        end.toString(),
        "seconds",
        LiveFeed.SHOWN.toSeconds(),
        "time",
        requireNonNull(points.get("time")),
        "raw",
        requireNonNull(points.get("raw")),
        "windows",
        feed.latestWindows(device));
  }

  @Override
  public synchronized void close() {
    feed.close();
  }
}
