package io.myolake.schemas.internal;

import io.myolake.schemas.Recording;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of a recording that have a meaning. As attributes, they need no new version of the
 * frame.
 */
public final class RecordingFacts {
  public static final String VISIT = "visit";
  public static final String TIME_ZONE = "time_zone";

  /** Those of the EMG channels, as {@link Muscle#listed} reads them. */
  public static final String MUSCLES = "muscles";

  /**
   * Begins the names of Myolake's own, which the table of recordings does not show as attributes.
   */
  private static final String OWN = "myolake.";

  /** Is there if the start was written without a zone, and so moves when the zone is mended. */
  public static final String LOCAL_START = OWN + "local-start";

  /** Why the recording is excluded. No frame has it. */
  public static final String EXCLUDED = OWN + "excluded";

  /**
   * The ids of its study's further recipes that it was processed with, with commas between. No
   * frame has it.
   */
  private static final String OTHER_RECIPES = OWN + "other-recipes";

  private static final Set<String> ZONES = ZoneId.getAvailableZoneIds();

  private RecordingFacts() {}

  /**
   * The zone of a name in any letter case. It throws IllegalArgumentException for one that is
   * unknown.
   */
  public static ZoneId zone(String name) {
    return ZONES.stream()
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .map(ZoneId::of)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Unknown time zone \""
                        + name
                        + "\": name a region, such as Europe/Berlin or America/New_York, or UTC"));
  }

  /** Empty if it has none, or if its producer has sent one that is unknown. */
  public static Optional<ZoneId> zone(Recording recording) {
    return Optional.ofNullable(recording.attributes().get(TIME_ZONE))
        .filter(ZONES::contains)
        .map(ZoneId::of);
  }

  /** Its zone, or else UTC. */
  public static ZoneId clock(Recording recording) {
    return zone(recording).orElse(ZoneOffset.UTC);
  }

  /** The recording with a start that was written without a zone, and has been read as if in UTC. */
  public static Recording withLocalStart(Recording recording, Instant asInUtc) {
    return recording
        .withStart(inZone(asInUtc, clock(recording)))
        .withAttribute(LOCAL_START, "true");
  }

  /**
   * When a zone's clocks show what those of UTC do at some time. Of an hour that comes twice, it is
   * the first.
   */
  public static Instant inZone(Instant asInUtc, ZoneId zone) {
    return LocalDateTime.ofInstant(asInUtc, ZoneOffset.UTC).atZone(zone).toInstant();
  }

  public static boolean isExcluded(Recording recording) {
    return recording.attributes().containsKey(EXCLUDED);
  }

  public static List<String> otherRecipes(Recording recording) {
    String ids = recording.attributes().get(OTHER_RECIPES);
    return ids == null ? List.of() : List.of(ids.split(",", -1));
  }

  public static Recording withOtherRecipes(Recording recording, Collection<String> ids) {
    return with(
        recording, OTHER_RECIPES, ids.isEmpty() ? null : String.join(",", new TreeSet<>(ids)));
  }

  /** The recording with an attribute, or for null without it. */
  public static Recording with(Recording recording, String name, @Nullable String value) {
    return value == null ? without(recording, name::equals) : recording.withAttribute(name, value);
  }

  /** The recording without Myolake's own attributes. */
  public static Recording withoutOwn(Recording recording) {
    return without(recording, name -> name.startsWith(OWN));
  }

  /** The recording as its frames have it. */
  public static Recording forFrames(Recording recording) {
    return without(recording, Set.of(EXCLUDED, OTHER_RECIPES)::contains);
  }

  private static Recording without(Recording recording, Predicate<String> names) {
    Map<String, String> kept = new HashMap<>(recording.attributes());
    kept.keySet().removeIf(names);
    return new Recording(
        recording.id(),
        recording.start(),
        recording.startKnown(),
        recording.device(),
        recording.placement(),
        recording.reference(),
        recording.content(),
        kept);
  }
}
