package io.myolake.dashboard.internal.plot;

import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.StreamInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some channels of a span of a stream, cut down to what a plot can show. */
public final class PlotTrace {
  static final int CHANNELS = 8;

  private final PlotSpan span;
  private final int first;
  private final int run;
  private final List<Double> times = new ArrayList<>();
  private final MinMaxRuns raw;
  private final MinMaxRuns filtered;
  private final Map<String, List<@Nullable String>> marks = new TreeMap<>();
  private long nextSample = -1;

  /**
   * It has no samples yet.
   *
   * @param first the first channel, from 0
   * @param run how many samples make a point
   */
  public PlotTrace(PlotSpan span, StreamInfo stream, int first, int run) {
    this.span = span;
    this.first = first;
    this.run = run;
    raw = new MinMaxRuns(shown(stream, first));
    filtered = new MinMaxRuns(shown(stream, first));
    Stream.of(Mark.LABEL, Mark.POSITION, Mark.EVENT)
        .forEach(kind -> marks.put(kind, new ArrayList<>()));
  }

  static int shown(StreamInfo stream, int first) {
    return Math.min(CHANNELS, stream.channels().size() - first);
  }

  /** Takes the samples of a block from one place in it up to another. */
  public void add(Block block, double[][] values, double[][] after, int from, int to) {
    for (int at = from; at < to; ) {
      long sample = block.firstSample() + at;
      if (nextSample >= 0 && sample != nextSample) {
        // A point without values, so that no line crosses the gap.
        begin(times.get(times.size() - 1) + 1 / block.stream().rate());
      }
      if (sample != nextSample || sample % run == 0) {
        begin(span.secondsTo(block.clock().timeOf(sample)));
      }
      int end = (int) Math.min(to, at + run - sample % run);
      raw.add(values, first, at, end);
      filtered.add(after, first, at, end);
      nextSample = block.firstSample() + end;
      for (Mark mark : block.marks()) {
        List<@Nullable String> lane = marks.get(mark.kind());
        if (lane != null
            && mark.firstSample() < nextSample
            && mark.firstSample() + mark.samples() > sample) {
          lane.set(lane.size() - 1, mark.value());
        }
      }
      at = end;
    }
  }

  private void begin(double time) {
    // A fitted clock may step back by a little between two blocks.
    times.add(times.isEmpty() ? time : Math.max(time, times.get(times.size() - 1)));
    raw.begin();
    filtered.begin();
    marks.values().forEach(lane -> lane.add(null));
  }

  public Map<String, Object> points() {
    return Map.of(
        "time", times, "raw", raw.byChannel(), "filtered", filtered.byChannel(), "marks", marks);
  }
}
