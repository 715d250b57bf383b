package io.myolake.schemas;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What every frame says about its recording.
 *
 * @param startKnown false if {@code start} is a stand-in, such as a file's modification time
 * @param device the kind of device; never an address or a serial number
 * @param placement where the device is worn
 * @param reference whether the session is named as its subject's reference
 * @param content a digest of the whole recording, where that is known beforehand
 */
public record Recording(
    RecordingId id,
    Instant start,
    boolean startKnown,
    @Nullable String device,
    @Nullable String placement,
    boolean reference,
    @Nullable String content,
    Map<String, String> attributes) {

  public Recording {
    Limits.checkTime("start", start);
    start = start.truncatedTo(ChronoUnit.MICROS);
    attributes = Map.copyOf(attributes);
  }

  /** A recording of which only the name and the start are known. */
  public static Recording of(RecordingId id, Instant start) {
    return new Recording(id, start, true, null, null, false, null, Map.of());
  }

  /** This recording under another name. */
  public Recording withId(RecordingId other) {
    return new Recording(
        other, start, startKnown, device, placement, reference, content, attributes);
  }

  /** This recording with a start that is known. */
  public Recording withStart(Instant known) {
    return new Recording(id, known, true, device, placement, reference, content, attributes);
  }

  /** This recording, naming its session as the reference or not. */
  public Recording withReference(boolean named) {
    return new Recording(id, start, startKnown, device, placement, named, content, attributes);
  }

  /** This recording with one more fact. */
  public Recording withAttribute(String name, String value) {
    Map<String, String> more = new HashMap<>(attributes);
    more.put(name, value);
    return new Recording(id, start, startKnown, device, placement, reference, content, more);
  }

  /** This recording with the digest of its content. */
  public Recording withContent(String digest) {
    return new Recording(id, start, startKnown, device, placement, reference, digest, attributes);
  }
}
