package io.myolake.schemas.internal;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one of a model's inputs is read from. Datasets and models store its text.
 *
 * <p>{@code mav} is a feature of the window, {@code mav@4} that of the fourth window before, and
 * {@code mav-9/12} that of all 12 channels but the ninth. {@code fmg_mean} is a feature of another
 * stream, and {@code roll} a part of the pose.
 *
 * @param stream null for the window's own
 * @param without channels that are left out, from 1 and in order
 * @param channels how many there are with those; 0 if none is left out
 */
public record InputName(
    @Nullable String stream, String feature, List<Integer> without, int channels, int lag) {
  public static final int LONGEST_LAG = 64;
  public static final List<String> POSE = List.of("elevation", "roll", "height");

  /**
   * Another stream's window counts for so long after its end, or for its own length if that is
   * more.
   */
  public static final long FRESH_MICROS = 1_000_000;

  /** Windows that end together may be this far apart, by the rounding of their times. */
  public static final long ROUNDING_MICROS = 10;

  private static final Pattern FORM =
      Pattern.compile("(?s)(?:(.+)_)?([a-z\\d]+)(?:-([-\\d]+)/(\\d{1,9}))?(?:@(\\d{1,9}))?");

  public static InputName of(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return new InputName(null, text, List.of(), 0, 0);
    }
    return new InputName(
        parts.group(1),
        parts.group(2),
        parts.group(3) == null
            ? List.of()
            : Pattern.compile("-").splitAsStream(parts.group(3)).map(Integer::valueOf).toList(),
        parts.group(4) == null ? 0 : Integer.parseInt(parts.group(4)),
        parts.group(5) == null ? 0 : Integer.parseInt(parts.group(5)));
  }

  public boolean isPose() {
    return stream == null && POSE.contains(feature);
  }

  /** Whether it is a feature of the window's own stream. Only those are taken after correction. */
  public boolean isOwn() {
    return stream == null && !isPose();
  }

  /** Whether it is a column of the window as that stands. */
  public boolean isColumn() {
    return isOwn() && lag == 0 && without.isEmpty();
  }

  public InputName before(int windows) {
    return new InputName(stream, feature, without, channels, windows);
  }

  /** The values that it takes of a feature's. There are none if those cannot be of its channels. */
  public float[] kept(float[] values) {
    if (without.isEmpty()) {
      return values;
    }
    int each = values.length % channels == 0 ? values.length / channels : 0;
    float[] kept = new float[each * (channels - without.size())];
    for (int channel = 0, at = 0; channel < channels; channel++) {
      if (!without.contains(channel + 1)) {
        System.arraycopy(values, channel * each, kept, at, each);
        at += each;
      }
    }
    return kept;
  }

  /** As users see it, without the channels. */
  public String label() {
    return spelled("");
  }

  @Override
  public String toString() {
    return spelled(
        without.isEmpty()
            ? ""
            : without.stream()
                .map(String::valueOf)
                .collect(Collectors.joining("-", "-", "/" + channels)));
  }

  private String spelled(String omitted) {
    return (stream == null ? "" : stream + "_") + feature + omitted + (lag == 0 ? "" : "@" + lag);
  }
}
