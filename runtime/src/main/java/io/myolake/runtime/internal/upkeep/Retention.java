package io.myolake.runtime.internal.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.internal.upkeep.Expiry;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.settings.Property;
import io.myolake.training.Registry;
import io.myolake.training.Version;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Lets go what the settings under keep name. The caller has the turn to change the tables. */
public final class Retention {
  private Retention() {}

  public static void apply(HomeFolder home, Lake lake, ProgressListener listener)
      throws IOException {
    if (home.settings().has(Property.KEEP_CANDIDATES_DAYS)) {
      candidates(lake, ago(home, Property.KEEP_CANDIDATES_DAYS), listener);
    }
    if (home.settings().has(Property.KEEP_DERIVED_DAYS)) {
      CurrentOutcomes.keep(lake, listener);
      int expired = Expiry.run(lake, ago(home, Property.KEEP_DERIVED_DAYS));
      if (expired > 0) {
        listener.say(
            "The features and envelopes of "
                + expired
                + " recordings have expired. reprocess brings them back");
      }
    }
  }

  private static Instant ago(HomeFolder home, Property days) {
    return Instant.now().minus(Duration.ofDays(home.settings().whole(days)));
  }

  /**
   * A line's latest stays, since its dataset says which windows have been tried, and which are for
   * testing.
   */
  public static void candidates(Lake lake, Instant before, ProgressListener listener)
      throws IOException {
    Registry registry = new Registry(lake);
    Set<String> made =
        Dataset.all(lake).stream()
            .filter(
                dataset ->
                    dataset.split().startsWith("for retraining")
                        && dataset.created().isBefore(before))
            .map(Dataset::name)
            .collect(Collectors.toSet());
    for (Version version : registry.versions()) {
      if (made.contains(version.dataset())
          && version.created().isBefore(before)
          && !registry.hasPredicted(version)
          && !registry.latest(version.line()).equals(Optional.of(version))) {
        registry.delete(version);
        listener.say("Version " + version.number() + " of " + version.line() + " has expired");
      }
    }
    for (String dataset : made) {
      if (registry.versions().stream().noneMatch(version -> version.dataset().equals(dataset))) {
        Dataset.delete(lake, dataset);
      }
    }
  }
}
