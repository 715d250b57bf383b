package io.myolake.benchmarks.speed;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Rows;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.expressions.Expressions;

/**
 * Times {@code sql} on one subject's day in a large features table, with 4 hours in each day. Only
 * that subject's rows have features, which saves 30 GB. All other days' files are then hidden, so
 * the query can only succeed if it reads none of them.
 */
final class OneDay {
  private static final Instant FIRST_DAY = Instant.parse("2026-01-01T08:00:00Z");
  private static final int DAY_ROWS = 4 * 3600 * 20;
  private static final int DAYS = 10;
  private static final String QUERY =
      "select date_trunc('minute', start_time), count(*), avg(list_avg(rms_corrected)), avg(mdf[1]) from features"
          + " where subject = 'p1' and start_time >= '2026-01-05' and start_time < '2026-01-06' group by all order by all";

  private OneDay() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    int subjects =
        Math.max(2, (int) Math.ceil(1e6 * bench.number("million-rows", 100) / DAYS / DAY_ROWS));
    Path home = bench.folder().resolve("home");
    Launched.time(
        home,
        "run",
        "--manifest",
        EdfStudy.write(bench.folder().resolve("files"), 1, 1, 1, 1).toString());
    double share;
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      fill(lake, subjects);
      List<DataFile> files = lake.plan(LakeTable.FEATURES, Expressions.alwaysTrue());
      int left = 0;
      for (DataFile file : files) {
        if (file.partition().get(1, String.class).equals("p1")
            && file.partition().get(2, Integer.class)
                == LocalDate.parse("2026-01-05").toEpochDay()) {
          left++;
        } else {
          Files.delete(Lake.path(lake.table(LakeTable.FEATURES), file).orElseThrow());
        }
      }
      share = 100.0 * left / files.size();
    }
    Bench.expect(home, "select sum(#2) from (" + QUERY + ")", DAY_ROWS);
    double start = StartUp.median(home, "sql", "select count(*) from recipes");
    bench.report(
        Figure.of(
                "One subject's day of %,d rows out of %,d, beyond start-up"
                    .formatted(DAY_ROWS, (long) subjects * DAYS * DAY_ROWS),
                StartUp.median(home, "sql", QUERY) - start,
                "s")
            .atMost(1));
    bench.report(Figure.of("The files that it reads", share, "%").atMost(1));
  }

  private static void fill(Lake lake, int subjects) throws IOException {
    Random random = new Random(1);
    try (LakeWriter writer = new LakeWriter(lake, 200 << 20)) {
      for (int day = 0; day < DAYS; day++) {
        for (int subject = 0; subject < subjects; subject++) {
          Rows rows = writer.from(new Origin("bench", (long) day * subjects + subject, FIRST_DAY));
          RecordingId id = Load.recording(subject, day, FIRST_DAY).id();
          for (long window = 0; window < DAY_ROWS; window++) {
            Instant start = FIRST_DAY.plusMillis(TimeUnit.DAYS.toMillis(day) + 50 * window);
            rows.window(
                new WindowRow(
                    id,
                    "emg",
                    "bench",
                    50 * window,
                    start,
                    start.plusMillis(200),
                    null,
                    null,
                    null,
                    Double.NaN,
                    List.of(),
                    Map.of(),
                    subject == 1 ? features(random) : Map.of(),
                    subject == 1 ? features(random) : Map.of(),
                    null,
                    Map.of()));
          }
        }
        writer.prepare().publish(lake);
      }
    }
  }

  private static Map<String, float[]> features(Random random) {
    Map<String, float[]> features = new HashMap<>();
    for (String name : List.of("mav", "rms", "wl", "zc", "ssc", "mnf", "mdf")) {
      float[] values = new float[Bands.CHANNELS];
      for (int i = 0; i < values.length; i++) {
        values[i] = 100 * random.nextFloat();
      }
      features.put(name, values);
    }
    return features;
  }
}
