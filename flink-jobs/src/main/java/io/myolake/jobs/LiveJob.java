package io.myolake.jobs;

import io.myolake.jobs.state.CommitFormat;
import io.myolake.jobs.state.FormatType;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The job from Kafka to the tables: a source, one operator keyed by subject, and one committer. */
public final class LiveJob {
  /** The consumer group under which the job reports the offsets that the tables have reached. */
  public static final String GROUP = "myolake";

  /** Fixed for good: Flink cannot restore keyed state under another number. */
  private static final int KEY_GROUPS = 720;

  private final Map<String, String> kafka;
  private final String cluster;
  private final Path lake;
  private final Recipe recipe;

  /**
   * Describes the job.
   *
   * @param kafka the client's settings
   * @param cluster the Kafka cluster's id; offsets mean nothing in another cluster
   * @param recipe for recordings that begin under this job; one that has begun keeps its own
   */
  public LiveJob(Map<String, String> kafka, String cluster, Path lake, Recipe recipe) {
    this.kafka = Map.copyOf(kafka);
    this.cluster = cluster;
    this.lake = lake.toAbsolutePath();
    this.recipe = recipe;
  }

  /** Makes the tables, the recipe's row and its features' columns. Comes before the job starts. */
  public static void prepare(Path lake, Recipe recipe) throws IOException {
    Map<String, String> columns = new LinkedHashMap<>();
    for (Recipe each : List.of(Recipe.defaults(), recipe)) {
      each.features()
          .forEach(
              feature ->
                  columns.put(
                      feature.toString(),
                      feature.description()
                          + (feature.pairsChannels() ? "" : "; channel after channel")));
    }
    try (Lake tables = Lake.create(lake)) {
      tables.addFeatures(columns);
      Recipes.add(tables, recipe.id(), recipe.toString());
    }
  }

  /** Adds the job's operators. Checkpoints must be on, since rows are committed with them. */
  public void addTo(StreamExecutionEnvironment environment) {
    Configuration required = new Configuration();
    required.set(PipelineOptions.GENERIC_TYPES, false);
    required.set(PipelineOptions.OBJECT_REUSE, true);
    required.set(PipelineOptions.MAX_PARALLELISM, KEY_GROUPS);
    // A commit must hold the rows of all messages before a barrier and of none after it.
    required.set(CheckpointingOptions.ENABLE_UNALIGNED, false);
    environment.configure(required);

    FormatType<Commit> commits = new FormatType<>(new CommitFormat());
    environment
        .fromSource(FrameSource.create(kafka), WatermarkStrategy.noWatermarks(), "frames")
        .uid("frames-" + cluster)
        .keyBy(Message::key, Types.STRING)
        .transform(
            "subjects",
            commits,
            new SubjectOperator(lake.toString(), kafka, cluster, recipe.toString()))
        .uid("subjects")
        .global()
        .transform("commit", Types.VOID, new CommitOperator(lake.toString(), kafka, cluster))
        .uid("commit")
        .setParallelism(1)
        .setMaxParallelism(1);
  }
}
