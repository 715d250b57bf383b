package io.myolake.benchmarks.speed;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.FeatureTable;
import io.myolake.engine.internal.table.StreamContext;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.correction.Corrected;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.window.FeatureWindow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.expressions.Expressions;

/**
 * Times {@code sql} on one subject's day in a large features table, with 4 hours in each day. Only
 * that subject's rows have features, which saves 30 GB. All other days' files are then hidden, so
 * the query can only succeed if it reads none of them.
 */
final class DayQueryBenchmark {
  private static final Instant FIRST_DAY = Instant.parse("2026-01-01T08:00:00Z");
  private static final int DAY_ROWS = 4 * 3600 * 20;
  private static final int DAYS = 10;
  private static final StreamInfo EMG =
      new StreamInfo(
          "emg",
          Modality.EMG,
          Layout.RING,
          1000,
          null,
          StreamInfo.numbered(Bands.CHANNELS),
          Map.of());
  private static final String QUERY =
      "select date_trunc('minute', start_time), count(*), avg(list_avg(rms_corrected)), avg(mdf[1]) from features"
          + " where subject = 'p1' and start_time >= '2026-01-05' and start_time < '2026-01-06' group by all order by all";

  private DayQueryBenchmark() {}

  static void run(BenchmarkContext bench) throws IOException, InterruptedException {
    int subjects =
        Math.max(2, (int) Math.ceil(1e6 * bench.number("million-rows", 100) / DAYS / DAY_ROWS));
    Path home = bench.folder().resolve("home");
    CommandProcess.time(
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
    BenchmarkContext.expect(home, "select sum(#2) from (" + QUERY + ")", DAY_ROWS);
    double start = StartUpBenchmark.median(home, "sql", "select count(*) from recipes");
    bench.report(
        Figure.of(
                "One subject's day of %,d rows out of %,d, beyond start-up"
                    .formatted(DAY_ROWS, (long) subjects * DAYS * DAY_ROWS),
                StartUpBenchmark.median(home, "sql", QUERY) - start,
                "s")
            .atMost(1));
    bench.report(Figure.of("The files that it reads", share, "%").atMost(1));
  }

  private static void fill(Lake lake, int subjects) throws IOException {
    Random random = new Random(1);
    try (LakeWriter writer = new LakeWriter(lake, 200 << 20)) {
      for (int day = 0; day < DAYS; day++) {
        for (int subject = 0; subject < subjects; subject++) {
          RowSink rows =
              writer.sink(new Origin("bench", (long) day * subjects + subject, FIRST_DAY));
          StreamContext at =
              new StreamContext(
                  Load.recording(subject, day, FIRST_DAY).id(),
                  EMG,
                  "bench",
                  new SampleClock(0, FIRST_DAY.plus(Duration.ofDays(day)), 1000));
          for (long window = 0; window < DAY_ROWS; window++) {
            FeatureWindow plain =
                new FeatureWindow(
                    50 * window,
                    null,
                    null,
                    Double.NaN,
                    Set.of(),
                    Map.of(),
                    subject == 1 ? features(random) : Map.of());
            rows.add(
                FeatureTable.TABLE,
                new CorrectedWindow(
                    at,
                    plain,
                    200,
                    null,
                    new Corrected(subject == 1 ? features(random) : Map.of(), null, Map.of()),
                    false));
          }
        }
        writer.prepare().publish(lake);
      }
    }
  }

  private static Map<Feature, float[]> features(Random random) {
    Map<Feature, float[]> features = new EnumMap<>(Feature.class);
    for (String name : List.of("mav", "rms", "wl", "zc", "ssc", "mnf", "mdf")) {
      float[] values = new float[Bands.CHANNELS];
      for (int i = 0; i < values.length; i++) {
        values[i] = 100 * random.nextFloat();
      }
      features.put(Feature.valueOf(name.toUpperCase(Locale.ROOT)), values);
    }
    return features;
  }
}
