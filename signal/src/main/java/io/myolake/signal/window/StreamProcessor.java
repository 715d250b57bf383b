package io.myolake.signal.window;

import io.myolake.signal.Signal;
import io.myolake.signal.internal.ExtremeSamples;
import io.myolake.signal.quality.Dropouts;
import io.myolake.signal.quality.Minutes;
import io.myolake.signal.recipe.Recipe;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes one stream's samples to its windows, its quality by the minute, and its gaps. The results
 * are the same, bit for bit, however the samples are cut into blocks.
 */
public final class StreamProcessor {
  private final @Nullable FeatureExtractor extractor;
  private final Minutes minutes;
  private final Dropouts dropouts;
  private long nextSample;

  private StreamProcessor(Signal signal, @Nullable FeatureExtractor extractor) {
    this.extractor = extractor;
    minutes = new Minutes(signal);
    dropouts = new Dropouts(signal.channels());
  }

  /**
   * Starts a stream.
   *
   * @throws IllegalArgumentException if the recipe is impossible for it, naming the setting
   */
  public static StreamProcessor of(Recipe recipe, Signal signal) {
    return new StreamProcessor(
        signal,
        recipe
            .processing(signal.modality())
            .map(processing -> new FeatureExtractor(recipe, processing, signal))
            .orElse(null));
  }

  /** Starts a stream that gets no windows: only its samples and its gaps are counted. */
  public static StreamProcessor counting(Signal signal) {
    return new StreamProcessor(signal, null);
  }

  /** Empty if the stream gets no windows. */
  public Optional<FeatureExtractor> extractor() {
    return Optional.ofNullable(extractor);
  }

  /**
   * Takes the next block, and gives what it completes.
   *
   * @param firstSample not before the end of the last block; samples between the two are missing
   * @param values by channel, with NaN for a missing sample. An extreme one counts as missing
   */
  public void accept(long firstSample, double[][] values, Delivery delivery, Results results) {
    if (firstSample < nextSample) {
      throw new IllegalArgumentException(
          "Invalid block from sample " + firstSample + ": the stream is already at " + nextSample);
    }
    if (firstSample > nextSample && extractor != null) {
      extractor.skipTo(firstSample);
    }
    nextSample = firstSample;
    double[][] usable = ExtremeSamples.asMissing(values);
    dropouts.accept(firstSample, usable, delivery.lostPackets(), results::dropout);
    minutes.reach(firstSample, results::minute);
    minutes.countPackets(delivery.packets(), delivery.lostPackets());
    FeatureExtractor.Pass pass =
        extractor == null ? null : extractor.begin(firstSample, values, delivery);
    long end = firstSample + values[0].length;
    while (nextSample < end) {
      long until = Math.min(end, minutes.end());
      minutes.count(usable, (int) (nextSample - firstSample), (int) (until - firstSample));
      if (pass != null) {
        pass.take(nextSample, until, minutes, results);
      }
      nextSample = until;
      minutes.reach(nextSample, results::minute);
    }
  }

  /**
   * Gives the last minute, the last of the envelope, and the gaps that last until the stream's end.
   */
  public void finish(Results results) {
    minutes.finish(nextSample, results::minute);
    dropouts.finish(nextSample, results::dropout);
    if (extractor != null) {
      extractor.finish(results);
    }
  }

  /** Writes the state. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    out.writeLong(nextSample);
    minutes.write(out);
    dropouts.write(out);
    if (extractor != null) {
      extractor.write(out);
    }
  }

  /** Gives a new processor the state that another wrote, which was made with the same arguments. */
  public void read(DataInput in) throws IOException {
    nextSample = in.readLong();
    minutes.read(in);
    dropouts.read(in);
    if (extractor != null) {
      extractor.read(in);
    }
  }
}
