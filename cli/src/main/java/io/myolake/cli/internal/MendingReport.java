package io.myolake.cli.internal;

import io.myolake.cli.output.Json;
import io.myolake.lakehouse.Found;
import io.myolake.runtime.Mending;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Shows what a change to recordings does. */
public final class MendingReport {
  private static final int MOST_SHOWN = 50;

  private MendingReport() {}

  public static void write(
      RootCommand myolake, String action, Mending.Summary summary, boolean done, boolean json)
      throws IOException {
    if (json) {
      myolake
          .out()
          .write(
              Json.of(
                      new TreeMap<>(
                          Map.of(
                              "action",
                              action,
                              "done",
                              done,
                              "rederived",
                              summary.rederived(),
                              "datasets",
                              summary.datasets(),
                              "recordings",
                              summary.steps().stream()
                                  .map(
                                      step ->
                                          new TreeMap<>(
                                              Map.of(
                                                  "study",
                                                  step.id().study(),
                                                  "subject",
                                                  step.id().subject(),
                                                  "session",
                                                  step.id().session(),
                                                  "recording",
                                                  step.id().name(),
                                                  "before",
                                                  step.before(),
                                                  "after",
                                                  step.after())))
                                  .toList())))
                  + "\n");
      return;
    }
    if (summary.steps().isEmpty()) {
      myolake.print("Nothing to " + (action.equals("set") ? "change" : action));
      return;
    }
    myolake.print(
        (done ? "Done: " : "To do: ")
            + action
            + " "
            + RunSummary.count(summary.steps().size(), "recording"));
    for (Mending.Step step : summary.steps().stream().limit(MOST_SHOWN).toList()) {
      myolake.print("  " + step.id());
      for (Map.Entry<String, String> fact : step.after().entrySet()) {
        myolake.print(
            "    %s: %s -> %s"
                .formatted(
                    fact.getKey(),
                    shown(step.before().get(fact.getKey())),
                    shown(fact.getValue())));
      }
    }
    if (summary.steps().size() > MOST_SHOWN) {
      myolake.print(
          "  and " + (summary.steps().size() - MOST_SHOWN) + " more, which --format json lists");
    }
    if (summary.rederived() > 0) {
      myolake.print(
          "Derived again, since their correction rests on that: "
              + RunSummary.count(summary.rederived(), "other recording"));
    }
    if (!summary.datasets().isEmpty()) {
      myolake.print(
          "Datasets that keep their windows as they were: " + Found.list(summary.datasets()));
    }
  }

  private static String shown(@Nullable String value) {
    return value == null || value.isEmpty() ? "none" : value;
  }
}
