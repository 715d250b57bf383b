package io.myolake.jobs;

import io.myolake.lakehouse.LakeAddress;
import io.myolake.schemas.internal.live.LiveForm;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import io.myolake.settings.Yaml;
import io.myolake.signal.recipe.Recipe;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;

/**
 * The entry of the job's jar, for {@code flink run} and Flink's Kubernetes operator. Flink's own
 * configuration says where state goes and how parallel the job is.
 */
public final class JobMain {
  private static final String USAGE =
      "Give any of --settings FILE, --recipe FILE|NAME and --home DIR";

  private JobMain() {}

  /** Makes the tables and submits the job. */
  public static void main(String[] args) throws Exception {
    Map<String, String> flags = new HashMap<>();
    for (int i = 0; i < args.length; i += 2) {
      if (i + 1 == args.length || !Set.of("--settings", "--recipe", "--home").contains(args[i])) {
        throw new IllegalArgumentException("Invalid argument " + args[i] + ". " + USAGE);
      }
      flags.put(args[i], args[i + 1]);
    }
    Path home = Path.of(flags.getOrDefault("--home", "myolake-home"));
    Settings settings =
        Settings.load(
            flags.containsKey("--settings") ? Path.of(flags.get("--settings")) : null,
            home,
            System.getenv());
    boolean placed =
        settings.text(Property.CATALOG_URI).startsWith("http")
            || (settings.has(Property.CATALOG_URI) && settings.has(Property.CATALOG_WAREHOUSE));
    if (!settings.has(Property.KAFKA_SERVERS) || !(placed || flags.containsKey("--home"))) {
      throw new IllegalArgumentException(
          "Missing kafka.servers, catalog.uri or catalog.warehouse: on a cluster the job needs all three. "
              + USAGE);
    }
    String named = flags.getOrDefault("--recipe", "default");
    Recipe recipe =
        named.equals("default")
            ? Recipe.defaults()
            : Recipe.NAMES.contains(named)
                ? Recipe.parse(Recipe.builtIn(named))
                : Recipe.of(Yaml.read(Path.of(named)), Map.of());
    LakeAddress lake = LakeAddress.of(home.resolve("lake"), Clients.catalog(settings));
    LiveJob.prepare(lake, recipe);

    Map<String, String> kafka = Clients.kafka(settings);
    String cluster;
    try (Admin admin = Admin.create(new HashMap<String, Object>(kafka))) {
      cluster = admin.describeCluster().clusterId().get();
    }
    StreamExecutionEnvironment environment = StreamExecutionEnvironment.getExecutionEnvironment();
    if (!environment.getCheckpointConfig().isCheckpointingEnabled()) {
      environment.enableCheckpointing(settings.length(Property.FLINK_CHECKPOINT_EVERY).toMillis());
    }
    if (environment
        .getConfiguration()
        .getOptional(CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION)
        .isEmpty()) {
      environment
          .getCheckpointConfig()
          .setExternalizedCheckpointRetention(
              ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    }
    new LiveJob(
            Wiring.of(settings, kafka, cluster, lake),
            recipe,
            LiveForm.of(settings.text(Property.LIVE_FORM)))
        .addTo(environment);
    environment.execute("myolake " + recipe.id());
  }
}
