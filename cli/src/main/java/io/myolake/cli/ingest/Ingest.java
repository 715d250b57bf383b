package io.myolake.cli.ingest;

import io.myolake.agent.command.Host;
import io.myolake.agent.source.Survey;
import io.myolake.cli.output.Console;
import io.myolake.runtime.RunResult;
import io.myolake.runtime.internal.ingest.IngestRun;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/**
 * Stores recordings in a home, each exactly once.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Ingest {
  private Ingest() {}

  /** As {@link RunResult}. */
  public record Outcome(
      int stored, int unchanged, int failed, long samples, long windows, long rejects) {}

  public static Outcome run(Home home, Recipe wanted, List<Survey> surveys, Console console)
      throws IOException {
    RunResult done = IngestRun.run(home.own(), wanted, surveys, console);
    return new Outcome(
        done.stored(),
        done.unchanged(),
        done.failed(),
        done.samples(),
        done.windows(),
        done.rejects());
  }

  public static void live(
      Home home, Recipe recipe, Set<String> studies, Host.Sender sender, Console console)
      throws IOException {
    IngestRun.live(home.own(), recipe, studies, sender, console);
  }
}
