package io.myolake.signal.correction;

import io.myolake.signal.Numbers;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.recipe.Processing;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What must be the same in two sessions for their features to be compared.
 *
 * @param rate in Hz
 * @param processing the recipe's settings for the stream, as text
 */
public record Setup(
    int channels,
    Arrangement layout,
    double rate,
    @Nullable String unit,
    List<Feature> features,
    String processing) {
  /** Rates that are worked out from time stamps differ a little from file to file. */
  private static final double SAME_RATE = 0.01;

  /** The setup of a stream that a recipe processes. Fewer than three channels form no ring. */
  public static Setup of(
      Processing processing, int channels, Arrangement layout, double rate, @Nullable String unit) {
    return new Setup(
        channels,
        channels < 3 ? Arrangement.NONE : layout,
        rate,
        unit,
        processing.features(),
        processing.toString());
  }

  /** Why no such stream can be corrected; null if it can. */
  @Nullable String obstacle() {
    if (features.stream().noneMatch(Space::isLogarithm)) {
      return Reasons.NO_AMPLITUDE;
    }
    return channels > Space.GUIDE_VALUES ? Reasons.TOO_WIDE : null;
  }

  /** Why this cannot be corrected toward a reference; null if it can. */
  @Nullable String conflict(Setup reference) {
    if (channels != reference.channels) {
      return Reasons.differs("channel count", channels, reference.channels);
    }
    if (Math.abs(rate / reference.rate - 1) > SAME_RATE) {
      return Reasons.differs(
          "rate", Numbers.plain(rate) + " Hz", Numbers.plain(reference.rate) + " Hz");
    }
    if (unit != null && reference.unit != null && !unit.equals(reference.unit)) {
      return Reasons.differs("unit", unit, reference.unit);
    }
    if (layout != reference.layout) {
      return Reasons.differs(
          "layout",
          layout.name().toLowerCase(Locale.ROOT),
          reference.layout.name().toLowerCase(Locale.ROOT));
    }
    return processing.equals(reference.processing)
        ? null
        : Reasons.differs("recipe", processing, reference.processing);
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(channels);
    out.writeUTF(layout.name());
    out.writeDouble(rate);
    Stored.writeText(out, unit);
    Stored.writeAll(out, features, (feature, to) -> to.writeUTF(feature.name()));
    out.writeUTF(processing);
  }

  static Setup read(DataInput in) throws IOException {
    return new Setup(
        in.readInt(),
        Arrangement.valueOf(in.readUTF()),
        in.readDouble(),
        Stored.readText(in),
        Stored.readAll(in, from -> Feature.valueOf(from.readUTF())),
        in.readUTF());
  }
}
