package io.myolake.cli.internal;

import io.myolake.agent.live.Messages;
import io.myolake.cli.output.Json;
import io.myolake.runtime.RunResult;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The last lines of a run. */
public final class RunSummary {
  private RunSummary() {}

  /** Those that were replaced before the run are among its unchanged ones. */
  public static void counts(RootCommand myolake, RunResult outcome, int replaced)
      throws IOException {
    int unchanged = outcome.unchanged() - replaced;
    String others =
        (replaced == 0 ? "" : ", " + replaced + " replaced")
            + (unchanged == 0 ? "" : ", " + unchanged + " already there")
            + (outcome.failed() == 0 ? "" : ", " + outcome.failed() + " failed");
    myolake
        .out()
        .write(
            String.format(
                Locale.ROOT,
                """
            Home        %s
            Recordings  %,d stored%s
            Samples     %,d a channel
            Windows     %,d
            Rejects     %,d
            """,
                Messages.printable(myolake.home().folder().toString()),
                outcome.stored(),
                others,
                outcome.samples(),
                outcome.windows(),
                outcome.rejects()));
  }

  /** The same as one object. */
  public static void json(RootCommand myolake, RunResult outcome, int replaced) throws IOException {
    myolake
        .out()
        .write(
            Json.of(
                    new TreeMap<>(
                        Map.of(
                            "home",
                            myolake.home().folder().toString(),
                            "stored",
                            outcome.stored(),
                            "replaced",
                            replaced,
                            "unchanged",
                            outcome.unchanged() - replaced,
                            "failed",
                            outcome.failed(),
                            "samples",
                            outcome.samples(),
                            "windows",
                            outcome.windows(),
                            "rejects",
                            outcome.rejects())))
                + "\n");
  }

  public static void next(RootCommand myolake, String query) throws IOException {
    myolake.out().write("\nTry next:\n  " + myolake.sqlCommand(query) + "\n");
  }

  public static String count(long number, String thing) {
    return String.format(Locale.ROOT, "%,d %s%s", number, thing, number == 1 ? "" : "s");
  }
}
