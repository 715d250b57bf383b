package io.myolake.agent.internal;

import io.myolake.agent.file.Key;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import io.myolake.schemas.internal.RecordingFacts;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a user says of a recording that becomes its attributes. */
public final class StatedFacts {
  /** The keys that do. Each attribute has the name of the manifest's column. */
  public static final Map<Key, String> ATTRIBUTES =
      Map.of(
          Key.VISIT,
          RecordingFacts.VISIT,
          Key.TIME_ZONE,
          RecordingFacts.TIME_ZONE,
          Key.MUSCLES,
          RecordingFacts.MUSCLES);

  private StatedFacts() {}

  /** Adds them to some others, or throws IllegalArgumentException with what to change. */
  public static Map<String, String> attributes(
      Map<Key, String> values, Map<String, String> others) {
    Map<String, String> attributes = new HashMap<>(others);
    ATTRIBUTES.forEach(
        (key, name) -> {
          String value = values.get(key);
          if (value != null) {
            attributes.put(name, checked(name, value));
          }
        });
    return attributes;
  }

  /** The value of one of them, as it is stored. */
  public static String checked(String name, String value) {
    Limits.checkText(name, value);
    return name.equals(RecordingFacts.TIME_ZONE) ? RecordingFacts.zone(value).getId() : value;
  }

  /** Why a recording's list of muscles cannot be used, if it has one that cannot. */
  public static Optional<String> misfit(Recording recording, Collection<StreamInfo> streams) {
    return Optional.ofNullable(recording.attributes().get(RecordingFacts.MUSCLES))
        .map(Muscle::listed)
        .filter(muscles -> streams.stream().noneMatch(stream -> Muscle.fit(muscles, stream)))
        .map(
            muscles ->
                "Invalid muscles: they name "
                    + muscles.size()
                    + " channels, and no stream of EMG has as many. Write none for a channel that has no muscle");
  }

  /**
   * Those of some names for which a near miss is refused. The others came later, and users may have
   * columns of their own such as "muscle".
   */
  public static List<String> guarded(List<String> names) {
    return names.stream()
        .filter(
            name ->
                !ATTRIBUTES.containsValue(name)
                    && !Set.of("signal_columns", "raw", "channels").contains(name))
        .toList();
  }
}
