package io.myolake.cli.internal;

import io.myolake.agent.live.Messages;
import io.myolake.runtime.RunResult;
import java.io.IOException;
import java.util.Locale;

/** The last lines of a run. */
public final class RunSummary {
  private RunSummary() {}

  public static void counts(RootCommand myolake, RunResult outcome) throws IOException {
    String others =
        (outcome.unchanged() == 0 ? "" : ", " + outcome.unchanged() + " already there")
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

  public static void next(RootCommand myolake, String query) throws IOException {
    myolake.out().write("\nTry next:\n  " + myolake.sqlCommand(query) + "\n");
  }

  public static String count(long number, String thing) {
    return String.format(Locale.ROOT, "%,d %s%s", number, thing, number == 1 ? "" : "s");
  }
}
