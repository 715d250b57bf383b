package io.myolake.jobs.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Subject;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A subject's recordings with one kind of device in one placement, which are corrected toward one
 * reference.
 */
public record Series(Subject subject, @Nullable String device, @Nullable String placement) {
  /** The basis of a series' first recording. */
  public static final String NO_BASIS = "none";

  /** The series of a recording. */
  public static Series of(Recording recording) {
    return new Series(Subject.of(recording.id()), recording.device(), recording.placement());
  }

  /** Tells it from the subject's other series. */
  public String key() {
    return part(device) + part(placement);
  }

  /** The basis of the recording that is processed after one with this basis, name and recipe. */
  public static String basisAfter(String basis, RecordingId id, String recipe) {
    return digest(basis, id.session(), id.name(), recipe);
  }

  /** 64 bits of a hash of some names. */
  static String digest(String... names) {
    UUID hash =
        UUID.nameUUIDFromBytes(
            Arrays.stream(names).map(Series::part).collect(Collectors.joining()).getBytes(UTF_8));
    return HexFormat.of()
        .toHexDigits(hash.getMostSignificantBits() ^ hash.getLeastSignificantBits());
  }

  static String part(@Nullable String text) {
    return text == null ? ":" : text.length() + ":" + text;
  }
}
