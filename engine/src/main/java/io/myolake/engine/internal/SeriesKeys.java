package io.myolake.engine.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Stored names for a series: a subject's recordings with one kind of device in one placement, which
 * are corrected toward one reference. A recording's basis is a digest of those that correction has
 * seen before it.
 */
public final class SeriesKeys {
  /** The basis of a series' first recording. */
  public static final String NO_BASIS = "none";

  private SeriesKeys() {}

  /** Tells a series from its subject's others. */
  public static String of(@Nullable String device, @Nullable String placement) {
    return part(device) + part(placement);
  }

  static String of(Recording recording) {
    return of(recording.device(), recording.placement());
  }

  /** The basis of the recording that is processed after one with this basis, name and recipe. */
  public static String basisAfter(String basis, RecordingId id, String recipe) {
    return digest(basis, id.session(), id.name(), recipe);
  }

  /**
   * The basis of each recording of a session that is corrected by all of it, from that after its
   * last.
   */
  public static String ofWholeSession(String basisAfter) {
    return digest(basisAfter, "whole session");
  }

  /** 64 bits of a hash of some names. */
  static String digest(String... names) {
    UUID hash =
        UUID.nameUUIDFromBytes(
            Arrays.stream(names)
                .map(SeriesKeys::part)
                .collect(Collectors.joining())
                .getBytes(UTF_8));
    return HexFormat.of()
        .toHexDigits(hash.getMostSignificantBits() ^ hash.getLeastSignificantBits());
  }

  static String part(@Nullable String text) {
    return text == null ? ":" : text.length() + ":" + text;
  }
}
