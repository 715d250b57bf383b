package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.infra.EmbeddedFlink;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.Collection;

/**
 * Runs the bounded job on an embedded cluster of its own, so that it can stand beside the live one.
 */
public final class Reprocessing {
  private Reprocessing() {}

  /** Returns when the new rows are in place. The caller has the turn to change the tables. */
  public static void run(
      Home home, Collection<RecordingId> recordings, ReprocessJob.Options options, Console console)
      throws IOException {
    int parallelism =
        (int) Math.min(Parts.cores(), recordings.stream().map(Subject::of).distinct().count());
    console.progress("Processing", 0, recordings.size());
    try (EmbeddedFlink flink =
        EmbeddedFlink.start(parallelism, home.folder().resolve("scratch-reprocess"))) {
      flink.run(
          new ReprocessJob(home.lake(), recordings, options)::addTo,
          parallelism,
          ReprocessJob.DONE,
          done -> console.progress("Processing", done, recordings.size()));
    } finally {
      console.endProgress();
    }
  }
}
