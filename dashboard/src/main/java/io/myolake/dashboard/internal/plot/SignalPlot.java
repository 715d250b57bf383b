package io.myolake.dashboard.internal.plot;

import static java.util.Objects.requireNonNull;

import io.myolake.dashboard.internal.page.PageRequest;
import io.myolake.dashboard.internal.page.RecordingPage;
import io.myolake.dashboard.internal.page.RefusedRequestException;
import io.myolake.engine.internal.StreamFilter;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredBlocks;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.Block;
import io.myolake.schemas.Modality;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a span of a stream from the frames, and takes it through its recipe's filters. */
public final class SignalPlot {
  /** The most values of one request. A page asks for a longer span in pieces. */
  private static final int MOST_VALUES = 16_000_000;

  private static final int MOST_POINTS = 5000;
  private static final int SEGMENTS = 32;

  /** The filters begin this many seconds early. */
  private static final double LEAD = 4;

  /** Force is measured from a rest, which may lie before the longest hold. */
  private static final double FORCE_LEAD = 130;

  private final PlotSpan span;
  private final int first;
  private final @Nullable StreamFilter filter;
  private final PlotTrace trace;
  private final int segment;
  private final WelchSpectrum rawPower;
  private final WelchSpectrum filteredPower;
  private final float[] strongest;
  private double strongestSum = Double.NEGATIVE_INFINITY;
  private double strongestTime;
  private long nextSample;

  private SignalPlot(
      PageRequest ask, PlotSpan span, StreamInfo stream, @Nullable StreamFilter filter) {
    this.span = span;
    this.filter = filter;
    int channels = stream.channels().size();
    double samples = (span.to() - span.from()) * stream.rate();

    first = (int) ask.number("channel", 1, 1, channels) - 1;
    int run =
        (int)
            Math.max(ask.number("run", 1, 1, Integer.MAX_VALUE), Math.ceil(samples / MOST_POINTS));
    trace = new PlotTrace(span, stream, first, run);
    segment = Integer.highestOneBit((int) ask.number("segment", 512, 8, 4096));
    int every = (int) Math.max(1, samples / segment / SEGMENTS);
    rawPower = new WelchSpectrum(PlotTrace.shown(stream, first), segment, stream.rate(), every);
    filteredPower =
        new WelchSpectrum(PlotTrace.shown(stream, first), segment, stream.rate(), every);
    strongest = new float[stream.modality() == Modality.FMG ? channels : 0];
  }

  public static Map<String, Object> of(Lake lake, PageRequest ask) throws IOException {
    RecordingId id = ask.recording();
    String name = ask.text("stream");
    PlotSpan span = PlotSpan.of(ask);
    TableRow recording = RecordingPage.row(lake, id);
    TableRow stream =
        lake.rows(LakeTable.STREAMS, Subject.rowsOf(id)).stream()
            .filter(row -> row.text("stream").equals(name))
            .findFirst()
            .orElseThrow(
                () -> RefusedRequestException.unknown("the stream \"" + name + "\" of " + id));
    double valuesASecond = stream.number("rate") * stream.list("channels", String.class).size();
    double lead =
        Math.min(
            Modality.of(stream.text("modality")) == Modality.FMG ? FORCE_LEAD : LEAD,
            MOST_VALUES / valuesASecond);
    if ((span.to() - span.from()) * valuesASecond > MOST_VALUES) {
      throw RefusedRequestException.invalid(
          "Invalid span: it has more than " + MOST_VALUES + " values");
    }
    Recipe recipe = Recipe.parse(requireNonNull(Recipes.all(lake).get(recording.text("recipe"))));
    Duration longest = Duration.ofSeconds((long) ask.number("longest", 60, 0, PlotSpan.LONGEST));
    SignalPlot signals = null;
    for (Supplier<Block> stored :
        StoredBlocks.within(lake, id, name, span.at(span.from() - lead), span.end(), longest)) {
      Block block = stored.get();
      if (signals == null) {
        signals =
            new SignalPlot(
                ask, span, block.stream(), StreamFilter.of(block.stream(), recipe).orElse(null));
      }
      signals.add(block);
    }
    return signals == null ? Map.of() : signals.answer();
  }

  private void add(Block block) {
    if (block.firstSample() != nextSample) {
      rawPower.restart();
      filteredPower.restart();
    }
    nextSample = block.endSample();
    double[][] raw = block.values();
    double[][] filtered = filter == null ? raw : filter.apply(block, raw);
    int from = place(block, span.from());
    int to = place(block, span.to());
    trace.add(block, raw, filtered, from, to);
    rawPower.add(raw, first, from, to);
    filteredPower.add(filtered, first, from, to);
    for (int i = from; i < to && strongest.length > 0; i++) {
      keepIfStrongest(block, filtered, i);
    }
  }

  /** That of a block's first sample at or after a time. */
  private int place(Block block, double seconds) {
    double since = seconds - span.secondsTo(block.clock().timeOf(block.firstSample()));
    // Times are whole microseconds.
    double place = Math.ceil((since - 1e-6) * block.clock().rate());
    return (int) Math.max(0, Math.min(block.samples().count(), place));
  }

  private void keepIfStrongest(Block block, double[][] values, int at) {
    double sum = 0;
    for (double[] channel : values) {
      sum += Double.isNaN(channel[at]) ? 0 : channel[at];
    }
    if (sum > strongestSum) {
      strongestSum = sum;
      strongestTime = span.secondsTo(block.clock().timeOf(block.firstSample() + at));
      for (int channel = 0; channel < strongest.length; channel++) {
        strongest[channel] = (float) values[channel][at];
      }
    }
  }

  private Map<String, Object> answer() {
    Map<String, Object> answer = new HashMap<>(trace.points());
    answer.put("has_filters", filter != null);
    answer.put(
        "power",
        Map.of("segment", segment, "raw", rawPower.density(), "filtered", filteredPower.density()));
    if (Double.isFinite(strongestSum)) {
      answer.put(
          "strongest", Map.of("time", strongestTime, "sum", strongestSum, "cells", strongest));
    }
    return answer;
  }
}
