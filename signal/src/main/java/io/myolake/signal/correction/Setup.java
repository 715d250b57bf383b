package io.myolake.signal.correction;

import io.myolake.settings.Numbers;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.fit.SkipReasons;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.recipe.Processing;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What must be the same in two sessions for their features to be compared.
 *
 * @param modules the places in which the channels sit, as many in each
 * @param ring whether those are evenly spaced round the limb; only then can the band be turned
 * @param rate in Hz
 * @param widths the features, and how many values each has for a channel
 * @param processing the recipe's settings for the stream, as text
 */
public record Setup(
    String modality,
    int channels,
    int modules,
    boolean ring,
    double rate,
    @Nullable String unit,
    Map<Feature, Integer> widths,
    String processing) {
  /** Rates that are worked out from time stamps differ a little from file to file. */
  private static final double SAME_RATE = 0.01;

  public Setup {
    widths = Collections.unmodifiableMap(new TreeMap<>(widths));
  }

  /**
   * The setup of a stream that a recipe processes; empty if such streams are not corrected. Fewer
   * than three modules form no ring.
   */
  public static Optional<Setup> of(
      Signal signal, Processing processing, Map<Feature, Integer> widths) {
    if (!signal.is("emg", "emg-envelope") && !(signal.is("fmg", "mmg") && signal.ring())) {
      return Optional.empty();
    }
    return Optional.of(
        new Setup(
            signal.modality(),
            signal.channels(),
            signal.modules(),
            signal.ring() && signal.modules() >= 3,
            signal.rate(),
            signal.unit(),
            widths.entrySet().stream()
                .filter(width -> width.getKey() != Feature.WAVE)
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)),
            processing.toString()));
  }

  /** Why no such stream can be corrected; null if it can. */
  @Nullable String obstacle() {
    if (widths.keySet().stream().noneMatch(FeatureSpace::isAmplitude)) {
      return SkipReasons.NO_AMPLITUDE;
    }
    return modules > FeatureSpace.GUIDE_VALUES ? SkipReasons.TOO_WIDE : null;
  }

  /** Why this cannot be corrected toward a reference; null if it can. */
  @Nullable String conflict(Setup reference) {
    if (channels != reference.channels) {
      return SkipReasons.differs("channel count", channels, reference.channels);
    }
    if (modules != reference.modules) {
      return SkipReasons.differs("module count", modules, reference.modules);
    }
    if (unit != null && reference.unit != null && !unit.equals(reference.unit)) {
      return SkipReasons.differs("unit", unit, reference.unit);
    }
    if (ring != reference.ring) {
      return SkipReasons.differs(
          "layout", ring ? "ring" : "none", reference.ring ? "ring" : "none");
    }
    boolean sameRecipe = processing.equals(reference.processing);
    // Under one recipe, only the rate can change how many bands a feature has.
    if (Math.abs(rate / reference.rate - 1) > SAME_RATE
        || (sameRecipe && !widths.equals(reference.widths))) {
      return SkipReasons.differs(
          "rate", Numbers.plain(rate) + " Hz", Numbers.plain(reference.rate) + " Hz");
    }
    return sameRecipe ? null : SkipReasons.differs("recipe", processing, reference.processing);
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(modality);
    out.writeInt(channels);
    out.writeInt(modules);
    out.writeBoolean(ring);
    out.writeDouble(rate);
    Stored.writeText(out, unit);
    Stored.writeAll(
        out,
        widths.entrySet(),
        (width, to) -> {
          to.writeUTF(width.getKey().name());
          to.writeInt(width.getValue());
        });
    out.writeUTF(processing);
  }

  static Setup read(DataInput in) throws IOException {
    return new Setup(
        in.readUTF(),
        in.readInt(),
        in.readInt(),
        in.readBoolean(),
        in.readDouble(),
        Stored.readText(in),
        Stored.readAll(in, from -> Map.entry(Feature.valueOf(from.readUTF()), from.readInt()))
            .stream()
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)),
        in.readUTF());
  }
}
