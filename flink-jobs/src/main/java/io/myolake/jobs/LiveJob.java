package io.myolake.jobs;

import io.myolake.jobs.state.FormatType;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.internal.Landing;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.internal.live.LiveForm;
import io.myolake.signal.correction.Template;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The job from Kafka to the tables: a source, a check of its offsets, one operator keyed by
 * subject, and one committer.
 */
public final class LiveJob {

  /** Fixed for good: Flink cannot restore keyed state under another number. */
  private static final int KEY_GROUPS = 720;

  /** How long a message may wait between two operators for others to travel with. */
  private static final Duration BUFFER_TIMEOUT = Duration.ofMillis(5);

  private final Wiring wiring;
  private final Recipe recipe;
  private final LiveForm form;

  /** The recipe is for recordings that begin under this job; one that has begun keeps its own. */
  public LiveJob(Wiring wiring, Recipe recipe) {
    this(wiring, recipe, LiveForm.JSON);
  }

  /** The same with another form for the live topic. */
  public LiveJob(Wiring wiring, Recipe recipe, LiveForm form) {
    this.form = form;
    this.wiring = wiring;
    this.recipe = recipe;
  }

  /** Makes the tables, the recipe's row and its features' columns. Comes before the job starts. */
  public static void prepare(LakeAddress lake, Recipe recipe) throws IOException {
    try {
      Template.in(recipe);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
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
      Landing.tables().forEach(name -> Landing.prepare(tables.table(name)));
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
    required.set(
        CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE);
    // At a stop, an idle reader finishes before one with a backlog. Flink would take that for a job
    // that ends in parts, and refuse the savepoint.
    required.set(CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH, false);
    if (environment.getConfiguration().getOptional(ExecutionOptions.BUFFER_TIMEOUT).isEmpty()) {
      required.set(ExecutionOptions.BUFFER_TIMEOUT, BUFFER_TIMEOUT);
    }
    if (environment
        .getConfiguration()
        .getOptional(CheckpointingOptions.CHECKPOINTING_TIMEOUT)
        .isEmpty()) {
      // A checkpoint waits while a subject's state is made anew from months of frames.
      required.set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofHours(12));
    }
    environment.configure(required);

    environment
        .fromSource(FrameSource.create(wiring), WatermarkStrategy.noWatermarks(), "frames")
        .uid("frames-" + wiring.cluster())
        .transform(
            "continuity", new FormatType<>(new FrameMessage.Wire()), new OffsetTracker(wiring))
        .uid("continuity")
        .keyBy(FrameMessage::key, Types.STRING)
        .transform(
            "subjects",
            new FormatType<>(new CommitPart.Wire()),
            new SubjectOperator(wiring, recipe.toString(), form))
        .uid("subjects")
        .global()
        .transform("commit", Types.VOID, new CommitOperator(wiring))
        .uid("commit")
        .setParallelism(1)
        .setMaxParallelism(1);
  }
}
