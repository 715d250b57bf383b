package io.myolake.signal.correction.internal.fit;

import io.myolake.signal.Doubles;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds a channel that gives only noise, as one does whose electrode is off the skin. */
public final class NoisyChannelFinder {
  /** A deaf channel varies by less than this share of what the reference's dullest one does. */
  private static final double SHARE = 0.4;

  private NoisyChannelFinder() {}

  /** The first deaf channel, from 0, among patterns of several gestures; -1 if there is none. */
  public static int firstChannel(GestureTemplates templates, List<ActivityPattern> patterns) {
    int channels = templates.space.channels;
    double dullest =
        Arrays.stream(ranges(Arrays.asList(templates.means), channels)).min().orElseThrow();
    double[] ranges = ranges(patterns.stream().map(pattern -> pattern.mean).toList(), channels);
    return IntStream.range(0, channels)
        .filter(channel -> ranges[channel] < SHARE * dullest)
        .findFirst()
        .orElse(-1);
  }

  /** The range of the logarithm of each channel's amplitude, as a share of the median channel's. */
  private static double[] ranges(List<double[]> vectors, int channels) {
    double[] least = Arrays.copyOf(vectors.get(0), channels);
    double[] most = least.clone();
    for (double[] vector : vectors) {
      Arrays.setAll(least, channel -> Math.min(least[channel], vector[channel]));
      Arrays.setAll(most, channel -> Math.max(most[channel], vector[channel]));
    }
    double[] ranges = VectorMath.minus(most, least);
    VectorMath.scale(ranges, 1 / Doubles.quantile(ranges, 0.5));
    return ranges;
  }
}
