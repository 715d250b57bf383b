package io.myolake.cli.internal.service;

import io.myolake.agent.live.Messages;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.RunSummary;
import io.myolake.cli.output.Json;
import io.myolake.cli.output.ResultFormat;
import io.myolake.dashboard.Status;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.Maintenance;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "status",
    description =
        "Show the pipeline's health, its alerts, each device, the last commit and what is stale.",
    footer =
        "%nIt exits with 1 while a critical alert holds: data is being lost, or is not being stored."
            + "%n%nExample:%n  myolake status --format json")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class StatusCommand implements Callable<Integer> {
  private static final int SHOWN = 20;

  enum Shape {
    TEXT,
    JSON
  }

  @ParentCommand RootCommand myolake;

  @Option(names = "--format", paramLabel = "text|json", description = "Default: text.")
  Shape format = Shape.TEXT;

  @Option(names = "--strict", description = "Exit with 1 for a warning too.")
  boolean strict;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Status status = myolake.home().status();
    Optional<Maintenance.Storage> storage =
        status.health().equals("critical")
            ? Optional.empty()
            : myolake.home().maintenance().storage();
    if (format == Shape.JSON) {
      String json = status.toJson();
      myolake
          .out()
          .write(
              json.substring(0, json.length() - 1)
                  + storage.map(own -> ",\"storage\":" + Json.of(fields(own))).orElse("")
                  + "}\n");
    } else {
      show(status, storage.orElse(null));
    }
    return status.health().equals("critical") || (strict && !status.alerts().isEmpty())
        ? ExitCode.SOFTWARE
        : ExitCode.OK;
  }

  private static Map<String, @Nullable Object> fields(Maintenance.Storage storage) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("tables", storage.tables());
    fields.put("pins", storage.pins());
    fields.put("daily_bytes", storage.dailyBytes());
    fields.put("free_bytes", storage.freeBytes());
    fields.put("days_left", storage.daysLeft());
    return fields;
  }

  private static String size(long bytes) {
    int step = Math.min(4, (int) Math.log10((double) Math.max(1, bytes)) / 3);
    return String.format(
        Locale.ROOT,
        step == 0 ? "%.0f %s" : "%.1f %s",
        (double) bytes / Math.pow(1000, step),
        List.of("bytes", "kB", "MB", "GB", "TB").get(step));
  }

  private void sizes(String name, Map<String, Long> sizes) throws IOException {
    List<String> all =
        sizes.entrySet().stream()
            .map(each -> Messages.printable(each.getKey()) + " " + size(each.getValue()))
            .toList();
    for (int from = 0; from < all.size(); from += 4) {
      line(
          from == 0 ? name : "",
          String.join(", ", all.subList(from, Math.min(all.size(), from + 4))));
    }
  }

  private void show(Maintenance.Storage storage) throws IOException {
    sizes("Tables", storage.tables());
    sizes("Pinned", storage.pins());
    Long free = storage.freeBytes();
    if (free != null) {
      line(
          "Disk",
          size(free)
              + " free"
              + (storage.daysLeft() == null
                  ? ""
                  : ", and full in "
                      + RunSummary.count(storage.daysLeft(), "day")
                      + " at "
                      + size(storage.dailyBytes())
                      + " a day"));
    }
  }

  private void show(Status status, Maintenance.@Nullable Storage storage) throws IOException {
    Instant now = Instant.parse(status.time());
    line("Health", status.health());
    line("Service", status.service() + (status.job() == null ? "" : ", job " + status.job()));
    line(
        "Last commit",
        status.lastCommit() == null
            ? "none"
            : status.lastCommit() + ", " + ago(status.lastCommit(), now));
    if (status.lagMessages() != null) {
      line("Lag", RunSummary.count(status.lagMessages(), "message"));
    }
    if (!status.rows().isEmpty()) {
      line(
          "Rows",
          status.rows().entrySet().stream()
              .map(table -> "%,d %s".formatted(table.getValue(), table.getKey()))
              .collect(Collectors.joining(", ")));
    }
    if (storage != null) {
      show(storage);
    }
    line(
        "Stale",
        status.stale().isEmpty()
            ? "nothing"
            : RunSummary.count(status.stale().size(), "recording"));
    for (Status.Stale each : status.stale().subList(0, Math.min(SHOWN, status.stale().size()))) {
      line(
          "",
          String.join("/", each.study(), each.subject(), each.session(), each.recording())
              + ": "
              + each.reason());
    }
    if (status.stale().size() > SHOWN) {
      line("", "reprocess --stale --dry-run lists them all");
    }
    for (Status.Alarm alarm : status.alerts()) {
      line(alarm.level().toUpperCase(Locale.ROOT), alarm.name() + ": " + alarm.message());
    }
    if (!status.devices().isEmpty()) {
      myolake.print("");
      Query.Sink table = ResultFormat.TABLE.to(myolake.out());
      table.columns(
          List.of("study", "subject", "device", "state", "last frame", "loss", "spool", "lag"));
      for (Status.Device each : status.devices()) {
        table.row(
            Arrays.asList(
                each.study(),
                each.subject(),
                Stream.of(each.device(), each.placement())
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(" ")),
                each.state(),
                ago(each.lastFrame(), now),
                "%.2f %%".formatted(100 * each.loss()),
                "%,d bytes".formatted(each.spoolBytes()),
                each.lagMessages()));
      }
      table.end();
    }
  }

  private void line(String name, String text) throws IOException {
    myolake.print("%-12s %s".formatted(name, text));
  }

  private static String ago(String time, Instant now) {
    Duration age = Duration.between(Instant.parse(time), now);
    return (age.toMinutes() < 2
            ? Math.max(0, age.toSeconds()) + " s"
            : age.toHours() < 2
                ? age.toMinutes() + " min"
                : age.toDays() < 2 ? age.toHours() + " h" : age.toDays() + " days")
        + " ago";
  }
}
