package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.runtime.internal.upkeep.ReprocessRun;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.Collection;

/**
 * Runs the bounded job on an embedded cluster of its own.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Reprocessing {
  private Reprocessing() {}

  public static void run(
      Home home, Collection<RecordingId> recordings, ReprocessJob.Options options, Console console)
      throws IOException {
    ReprocessRun.run(home.own(), recordings, options, console);
  }
}
