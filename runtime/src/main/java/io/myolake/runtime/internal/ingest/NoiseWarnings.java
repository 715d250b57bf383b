package io.myolake.runtime.internal.ingest;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.damage.SoundRows;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/** Tells of noise in the features of recordings that have just been stored. */
final class NoiseWarnings {
  /** Of a minute's windows. */
  private static final float LASTING = 0.2f;

  private static final Map<String, String> CAUSES =
      new TreeMap<>(
          Map.of(
              "hum_windows",
                  "Harmonics of the mains spoil the features of %s, whose windows have the flag hum. Use --remove harmonics",
              "heartbeat_windows",
                  "A heartbeat spoils the features of %s, whose windows have the flag heartbeat. Use --remove heartbeat"));

  private NoiseWarnings() {}

  /** Gives a line for each kind of noise. */
  static void give(Lake lake, Recipe recipe, Set<RecordingId> run, Consumer<String> warnings)
      throws IOException {
    Expression own =
        Expressions.and(
            Expressions.equal("recipe", recipe.id()),
            Expressions.in(
                "subject", run.stream().map(RecordingId::subject).collect(Collectors.toSet())),
            Expressions.in(
                "session", run.stream().map(RecordingId::session).collect(Collectors.toSet())));
    for (Map.Entry<String, String> cause : CAUSES.entrySet()) {
      Map<String, Set<String>> channels = new TreeMap<>();
      SoundRows.scan(
          lake,
          LakeTable.QUALITY,
          Expressions.and(own, Expressions.greaterThanOrEqual(cause.getKey(), LASTING)),
          List.of("recipe", "channel_name", cause.getKey()),
          row -> {
            RecordingId id = row.id();
            Float share = row.optional(cause.getKey(), Float.class);
            if (run.contains(id)
                && row.text("recipe").equals(recipe.id())
                && share != null
                && share >= LASTING) {
              channels
                  .computeIfAbsent(id.toString(), key -> new TreeSet<>())
                  .add(row.text("channel_name"));
            }
          });
      channels.entrySet().stream()
          .findFirst()
          .ifPresent(
              first ->
                  warnings.accept(
                      cause
                              .getValue()
                              .formatted(
                                  Found.list(first.getValue())
                                      + " in "
                                      + first.getKey()
                                      + (channels.size() > 1
                                          ? " and of " + (channels.size() - 1) + " more recordings"
                                          : ""))
                          + ", with reprocess for what is stored"));
    }
  }
}
