package io.myolake.benchmarks.speed;

import io.myolake.benchmarks.Workspace;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.apache.iceberg.data.Record;

/**
 * Times the dashboard's answers for a large study. One subject is run from files, with 30 s a day.
 * The others have copies of its rows in the tables that the Study page reads, with up to an hour a
 * day.
 */
final class DashboardBenchmark {
  private static final int SUBJECTS = 200;
  private static final int DAYS = 90;

  private static final int TRIES = 9;

  private final HttpClient client =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final String url;

  private DashboardBenchmark(String url) {
    this.url = url;
  }

  static void run(BenchmarkContext bench) throws IOException, InterruptedException {
    Path home = bench.folder().resolve("home");
    CommandProcess.time(
        home,
        "run",
        "--manifest",
        EdfStudy.write(bench.folder().resolve("days"), 1, 1, DAYS, 30).toString());
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      for (LakeTable table :
          List.of(
              LakeTable.RECORDINGS,
              LakeTable.STREAMS,
              LakeTable.QUALITY,
              LakeTable.TOTALS,
              LakeTable.CONTRACTIONS)) {
        copy(lake, table);
      }
    }
    Path plan =
        Files.writeString(
            bench.folder().resolve("study.yaml"),
            """
    time_zone: Europe/Berlin
    visits: [{name: baseline, day: 0, tolerance: 3}, {name: week-6, day: 42, tolerance: 3}, {name: week-12, day: 84, tolerance: 3}]
    """);
    bench.report(
        Figure.of(
            "Making the outcomes of all those days",
            CommandProcess.time(home, "study", "load", plan.toString()),
            "s"));
    long outcomes = addAmplitudes(home);
    double[] reads = new double[TRIES];
    for (int i = 0; i < TRIES; i++) {
      reads[i] =
          CommandProcess.time(home, "sql", "select count(*), bit_xor(hash(o)) from outcomes o")
              - CommandProcess.time(home, "sql", "select count(*) from recipes");
    }
    Arrays.sort(reads);
    bench.report(
        Figure.of(
                "Reading all columns of " + outcomes + " outcomes, start-up aside",
                reads[TRIES / 2],
                "s")
            .atMost(1));
    long launched = System.nanoTime();
    try (CommandProcess dashboard =
        new CommandProcess(
            home, List.of("dashboard", "--port", String.valueOf(Workspace.freePort())))) {
      DashboardBenchmark pages = new DashboardBenchmark(dashboard.await("at (\\S+)\\. "));
      bench.report(
          Figure.of(
              "From the command until the dashboard listens",
              BenchmarkContext.secondsSince(launched),
              "s"));
      pages.time(
          bench, "Study page of %d subjects over %d days".formatted(SUBJECTS, DAYS), "study");
      pages.time(bench, "Subject page", "subject?study=default&subject=p0");
      pages.time(bench, "Its outcomes", "outcomes?study=default&subject=p0");
      pages.time(
          bench,
          "Its features",
          "features?study=default&subject=p0&stream=emg&title=emg&feature=mav");
    }
  }

  /**
   * The copies have no features, so this gives each day the outcomes of eight muscles. Returns the
   * table's rows.
   */
  private static long addAmplitudes(Path home) throws IOException {
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      List<TableRow> rows = lake.rows(LakeTable.OUTCOMES);
      Change change = new Change(lake, LakeTable.OUTCOMES);
      SplittableRandom random = new SplittableRandom(1);
      long count = rows.size();
      for (TableRow row : rows) {
        for (int i = 0;
            i < 4 * Bands.CHANNELS && row.text("outcome").equals("wear_minutes");
            i++, count++) {
          change.add(
              row.row()
                  .copy(
                      "outcome",
                      List.of(
                              "amplitude_p10",
                              "amplitude_p50",
                              "amplitude_p90",
                              "muscular_rest_percent")
                          .get(i % 4),
                      "detail",
                      "ch" + (1 + i / 4),
                      "value",
                      100 * random.nextDouble()));
        }
      }
      change.commit();
      return count;
    }
  }

  /** Some days are left out or short, and now and then an electrode is off. */
  private static void copy(Lake lake, LakeTable table) throws IOException {
    Map<String, List<TableRow>> sessions =
        lake.rows(table).stream().collect(Collectors.groupingBy(row -> row.text("session")));
    Change change = new Change(lake, table);
    for (int subject = 1; subject < SUBJECTS; subject++) {
      for (Map.Entry<String, List<TableRow>> session : sessions.entrySet()) {
        SplittableRandom day =
            new SplittableRandom(1000L * subject + Integer.parseInt(session.getKey()));
        int minutes = day.nextInt(subject % 40 == 3 ? 3 : 200) == 0 ? 0 : 45 + day.nextInt(16);
        int loose = day.nextInt((subject % 10 == 5 ? 5 : 100) * Bands.CHANNELS);
        for (int minute = 0;
            minute < (table == LakeTable.QUALITY ? minutes : Math.min(1, minutes));
            minute++) {
          for (TableRow row : session.getValue()) {
            Record copy = row.row().copy("subject", "p" + subject);
            if (table == LakeTable.QUALITY) {
              copy.setField(
                  "start_time",
                  row.time("start_time").plusSeconds(60L * minute).atOffset(ZoneOffset.UTC));
              copy.setField("samples", 60 * Bands.RATE);
              copy.setField("first_sample", 60L * Bands.RATE * minute);
              copy.setField(
                  Lake.shareColumn("lead-off"), row.integer("channel") == loose ? 1f : 0f);
            }
            if (table == LakeTable.TOTALS) {
              copy.setField(
                  "end_time",
                  row.time("end_time").plusSeconds(60L * minutes).atOffset(ZoneOffset.UTC));
            }
            change.add(copy);
          }
        }
      }
    }
    change.commit();
  }

  private void time(BenchmarkContext bench, String name, String route)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    boolean whole = false;
    while (!whole) {
      whole = ask(route).contains("\"pending\":0");
    }
    bench.report(
        Figure.of(name + ": whole for the first time", BenchmarkContext.secondsSince(began), "s"));
    double[] seconds = new double[TRIES];
    for (int i = 0; i < TRIES; i++) {
      began = System.nanoTime();
      ask(route);
      seconds[i] = BenchmarkContext.secondsSince(began);
    }
    Arrays.sort(seconds);
    bench.report(Figure.of("From then on, at the median", seconds[TRIES / 2], "s").atMost(1));
  }

  private String ask(String route) throws IOException, InterruptedException {
    String body =
        client
            .send(
                HttpRequest.newBuilder(URI.create(url + "api/" + route)).build(),
                HttpResponse.BodyHandlers.ofString())
            .body();
    if (!body.contains("\"pending\":")) {
      throw new IOException("Cannot run the benchmark: " + body);
    }
    return body;
  }
}
