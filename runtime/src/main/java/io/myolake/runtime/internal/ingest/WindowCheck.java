package io.myolake.runtime.internal.ingest;

import io.myolake.agent.source.Input;
import io.myolake.agent.source.Source;
import io.myolake.engine.internal.StreamPlan;
import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.internal.ExtremeSamples;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An input that notes, while it is read, whether any window of it will have a value. */
public final class WindowCheck implements Input {
  private final Input input;
  private final Recipe recipe;
  private final Map<String, Optional<Runs>> streams = new LinkedHashMap<>();
  private boolean watching = true;

  public WindowCheck(Input input, Recipe recipe) {
    this.input = input;
    this.recipe = recipe;
  }

  /** Ends the watch, after one whole pass, and says why it gives no window, if it should. */
  public Optional<String> finish() {
    boolean none = watching;
    watching = false;
    Optional<String> reason =
        streams.values().stream().flatMap(Optional::stream).findFirst().map(Runs::reason);
    streams.clear();
    return reason.filter(any -> none);
  }

  @Override
  public Source open(Consumer<String> warnings) throws IOException {
    Source source = input.open(warnings);
    return !watching
        ? source
        : new Source() {
          @Override
          public Recording recording() {
            return source.recording();
          }

          @Override
          public @Nullable Slice next() throws IOException {
            Slice slice = source.next();
            for (Block block : slice == null ? List.<Block>of() : slice.blocks()) {
              watching = watching && !completesWindow(block);
            }
            return slice;
          }

          @Override
          public void close() throws IOException {
            source.close();
          }
        };
  }

  private boolean completesWindow(Block block) {
    Optional<Runs> runs =
        streams.computeIfAbsent(block.stream().name(), name -> start(block.stream()));
    return runs.isPresent() && runs.get().completesWindow(block);
  }

  private Optional<Runs> start(StreamInfo stream) {
    StreamPlan plan = StreamPlan.of(stream, recipe);
    return plan.windowSamples() == 0
        ? Optional.empty()
        : Optional.of(new Runs(stream, plan.windowSamples(), plan.stepSamples()));
  }

  @Override
  public List<String> cues() {
    return input.cues();
  }

  @Override
  public String toString() {
    return input.toString();
  }

  /** Follows each channel's unbroken run of samples. */
  private static final class Runs {
    private final String stream;
    private final int window;
    private final int step;
    private final long[] since;
    private long next;

    Runs(StreamInfo stream, int window, int step) {
      this.stream = stream.name();
      this.window = window;
      this.step = step;
      since = new long[stream.channels().size()];
    }

    boolean completesWindow(Block block) {
      if (block.firstSample() != next) {
        Arrays.fill(since, block.firstSample());
      }
      next = block.endSample();
      double[][] values = ExtremeSamples.asMissing(block.values());
      for (int channel = 0; channel < values.length; channel++) {
        for (int i = 0; i < values[channel].length; i++) {
          long end = block.firstSample() + i + 1;
          if (Double.isNaN(values[channel][i])) {
            since[channel] = end;
          } else if (end - window >= since[channel] && (end - window) % step == 0) {
            return true;
          }
        }
      }
      return false;
    }

    String reason() {
      return "a window of %s takes %d samples, and %s"
          .formatted(
              stream,
              window,
              next < window ? "it has " + next : "each has a missing or extreme one");
    }
  }
}
