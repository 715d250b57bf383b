package io.myolake.infra.internal;

import java.util.function.Consumer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** What the clusters have in common when they run a job that ends. */
public final class BoundedJobs {
  private BoundedJobs() {}

  /** It has no checkpoints, and a failure ends it. */
  public static JobGraph graph(Consumer<StreamExecutionEnvironment> job, int parallelism) {
    Configuration settings = new Configuration();
    settings.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    settings.set(RestartStrategyOptions.RESTART_STRATEGY, "none");
    settings.set(PipelineOptions.NAME, "myolake-bounded");
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(settings);
    job.accept(environment);
    return environment.getStreamGraph().getJobGraph();
  }
}
