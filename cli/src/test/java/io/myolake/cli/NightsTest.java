package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.jobs.LiveJob;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Rows;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.runtime.internal.upkeep.Retention;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Thirty nights of the loop in docs/unattended.md. The days' windows are made up, and written
 * straight into the tables.
 */
@Tag("slow")
@Timeout(600)
class NightsTest {
  private static final Recipe RECIPE = Recipe.parse("{features: mav, correction: none}");
  private static final int CLASSES = 4;
  private static final int MISLABELLED = 8;
  private static final int GLIMPSE = 12;
  private static final int TURNED = 16;
  private static final int CALIBRATED = 19;
  private static final int WITHDRAWAL = 23;
  private static final int FIRE = 27;

  @TempDir Path folder;
  private Path home;
  private long offset;

  private Call call(Object... args) {
    return Call.of(Stream.concat(Stream.of(args), Stream.of("--home", home)).toArray());
  }

  private List<String> sql(String query) {
    return Call.sql(home, query);
  }

  /**
   * Each gesture shows in two channels of its own. Once the band is turned, one of those is the
   * next gesture's.
   */
  private void wear(String subject, int night, int repetitions, IntFunction<String> labels)
      throws IOException {
    try (Lake lake = Lake.create(home.resolve("lake"))) {
      LakeWriter writer = new LakeWriter(lake, 1 << 20);
      Instant start = Instant.parse("2026-03-01T09:00:00Z").plus(Duration.ofDays(night));
      Rows rows = writer.from(new Origin("log", offset, start));
      RecordingId id = new RecordingId("default", subject, "day" + night, "r");
      Random random = new Random(offset);
      rows.recording(Recording.of(id, start), RECIPE.id(), offset++, "none");
      rows.stream(
          id,
          new StreamInfo(
              "emg", Modality.EMG, Layout.NONE, 1000, null, StreamInfo.numbered(8), Map.of()),
          200,
          50,
          List.of("mav"));
      for (int k = 0; k < 30 * repetitions; k++) {
        int gesture = k / 30 % CLASSES;
        float[] mav = new float[8];
        for (int channel = 0; channel < mav.length; channel++) {
          mav[channel] =
              random.nextFloat()
                  + (Math.floorMod(channel - (night >= TURNED ? 1 : 0), 8) / 2 == gesture ? 3 : 0);
        }
        rows.window(
            new WindowRow(
                id,
                "emg",
                RECIPE.id(),
                50L * k,
                start.plusMillis(50L * k),
                start.plusMillis(50L * k + 200),
                labels.apply(gesture),
                null,
                null,
                Double.NaN,
                List.of(),
                Map.of(),
                Map.of("mav", mav),
                Map.of("mav", mav),
                null,
                Map.of()));
      }
      writer.prepare().publish(lake);
    }
  }

  private List<List<String>> everything() {
    return Stream.of(
            "features",
            "dataset_windows",
            "models",
            "model_files",
            "promotions",
            "model_health",
            "changes",
            "withdrawals")
        .map(table -> sql("select count(*), bit_xor(hash(t::text)) from " + table + " t"))
        .toList();
  }

  @Test
  void noBadModelIsPromotedDecayIsReportedAndALostHomeComesBack() throws Exception {
    home = Files.createDirectories(folder.resolve("home"));
    Files.writeString(home.resolve("myolake.version"), "1\n");
    LiveJob.prepare(LakeAddress.of(home.resolve("lake")), RECIPE);
    Path backup = folder.resolve("backup");
    wear("p1", 0, 24, gesture -> "g" + gesture);
    wear("leaver", 0, 24, gesture -> "g" + gesture);
    call("dataset", "create", "hand", "--split", "repetition").succeeds();
    call("train", "hand", "--promote").succeeds();
    List<Integer> alarms = new ArrayList<>();
    for (int night = 1; night <= 30; night++) {
      int today = night;
      wear(
          "p1",
          night,
          night == GLIMPSE ? 2 : 24,
          gesture ->
              today == MISLABELLED
                  ? "g" + (gesture + 1) % CLASSES
                  : today == GLIMPSE
                      ? "g" + (1 - gesture)
                      : today == CALIBRATED ? "g" + gesture : null);
      Call retrained = call("retrain", "--format", "csv").succeeds();
      switch (night) {
        case MISLABELLED -> {
          assertThat(retrained.out()).contains("not better", "worse than before");
          assertThat(retrained.err()).contains("suspect", "\"g1\" in p1/day8 looks like \"g0\"");
          // The user takes the session out.
          assertThat(
                  call("model", "promote", "hand", "--subject", "p1", "--shadow").succeeds().out())
              .contains("version 2 predicts as a shadow");
          call(
                  "annotate",
                  Files.writeString(
                      folder.resolve("right.csv"),
                      IntStream.range(0, 24)
                          .mapToObj(
                              k ->
                                  "p1,day8,r,"
                                      + 1.5 * k
                                      + ","
                                      + 1.5 * (k + 1)
                                      + ",g"
                                      + k % CLASSES
                                      + "\n")
                          .collect(
                              Collectors.joining(
                                  "", "subject,session,recording,start,end,label\n", ""))))
              .succeeds();
        }
        case GLIMPSE -> assertThat(retrained.out()).contains("not better");
        case CALIBRATED -> assertThat(retrained.out()).contains(",promoted,", "older test windows");
        case WITHDRAWAL ->
            assertThat(call("withdraw", "leaver", "--yes").succeeds().out())
                .contains("The backup in " + backup);
        default -> assertThat(retrained.out()).doesNotContain(",promoted,");
      }
      if (call("status").out().contains("needs-calibration")) {
        alarms.add(night);
      }
      call("backup", backup).succeeds();
      if (night == FIRE) {
        List<List<String>> before = everything();
        home = folder.resolve("new place");
        assertThat(call("restore", backup).succeeds().out()).contains("reaches up to");
        assertThat(everything()).isEqualTo(before);
      }
    }

    assertThat(alarms).containsExactly(TURNED, TURNED + 1, TURNED + 2);
    assertThat(sql("select count(*) from promotions where subject = 'p1' and action = 'promote'"))
        .containsExactly("2");
    assertThat(
            sql(
                "select count(*) from dataset_windows a join dataset_windows b using (subject, session, recording, first_sample) where a.dataset = 'hand' and a.split = 'test' and b.split != 'test'"))
        .containsExactly("0");
    assertThat(sql("select change from changes where subject = 'leaver'"))
        .containsExactly("withdrawn");
    try (Stream<Path> files = Files.walk(backup);
        Lake lake = Lake.open(home.resolve("lake"))) {
      assertThat(files.map(Path::toString))
          .noneMatch(
              file -> file.contains(DataFileNames.hash(new Subject("default", "leaver").key())));
      Retention.candidates(lake, Instant.now(), line -> {});
    }
    assertThat(
            sql(
                "select count(*), count(distinct dataset), (select count(*) from datasets) from models"))
        .containsExactly("3,3,3");
  }
}
