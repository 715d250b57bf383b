package io.myolake.dashboard.internal.page;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.myolake.dashboard.internal.plot.PlotSpan;
import io.myolake.dashboard.internal.plot.PlotTrace;
import io.myolake.runtime.internal.status.LiveFeed;
import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A card for each device that is sending. */
public final class LivePage implements Closeable {
  private static final int MOST_DRAWN = 6;
  private static final int POINTS = 400;

  private final LiveFeed feed = new LiveFeed();

  /** Takes the settings that reach Kafka, or null while there is none. */
  public synchronized Map<String, Object> of(
      @Nullable Map<String, String> kafka, PageRequest ask, Instant now) throws IOException {
    if (kafka == null) {
      feed.close();
      return Map.of("running", false, "devices", List.of());
    }
    List<Map<String, Object>> shown = new ArrayList<>();
    for (LiveFeed.Device device : feed.devices(kafka, now)) {
      RecordingId id = device.recording.id();
      if (ask.optional("study").orElse(id.study()).equals(id.study())
          && ask.optional("subject").orElse(id.subject()).equals(id.subject())) {
        Map<String, Object> card = names(device.recording);
        if (shown.size() < MOST_DRAWN) {
          card.putAll(signals(device, ask));
        }
        shown.add(card);
      }
    }
    return Map.of("running", true, "devices", shown);
  }

  private static Map<String, Object> names(Recording recording) {
    RecordingId id = recording.id();
    return new HashMap<>(
        Map.of(
            "study", id.study(),
            "subject", id.subject(),
            "session", id.session(),
            "recording", id.name(),
            "device",
                Stream.of(recording.device(), recording.placement())
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(" "))));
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
        feed.latestWindows(device.recording.id()));
  }

  @Override
  public synchronized void close() {
    feed.close();
  }
}
