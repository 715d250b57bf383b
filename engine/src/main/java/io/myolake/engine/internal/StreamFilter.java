package io.myolake.engine.internal;

import io.myolake.jobs.recording.Blocks;
import io.myolake.schemas.Block;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.Signal;
import io.myolake.signal.filter.Chain;
import io.myolake.signal.recipe.Recipe;
import java.util.Optional;

/**
 * A stream's blocks as its recipe's filters leave them, for showing. Its filters know no
 * temperature.
 */
public final class StreamFilter {
  private final Chain chain;
  private long nextSample;

  private StreamFilter(Chain chain) {
    this.chain = chain;
  }

  /** Empty if the recipe leaves the stream as it is, or is impossible for it. */
  public static Optional<StreamFilter> of(StreamInfo stream, Recipe recipe) {
    Signal signal = Blocks.signal(stream);
    try {
      return recipe
          .processing(signal.modality())
          .filter(processing -> !processing.filters().isEmpty())
          .map(
              processing ->
                  new StreamFilter(new Chain(processing.filters(), signal, recipe.mains())));
    } catch (IllegalArgumentException e) {
      // The job could not filter it either, and has said why in rejects.
      return Optional.empty();
    }
  }

  /** Takes the next block, with its values. After a gap the filters start again. */
  public double[][] apply(Block block, double[][] values) {
    if (block.firstSample() != nextSample) {
      chain.restart();
    }
    nextSample = block.endSample();
    return chain.finish(
        chain.condition(values, block.firstSample(), sample -> Double.NaN), block.firstSample());
  }
}
