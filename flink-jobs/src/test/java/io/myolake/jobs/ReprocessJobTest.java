package io.myolake.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.infra.RunningJob;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.upkeep.Upkeep;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The bounded job beside the live one, on the real broker and Flink. */
@Tag("slow")
@Timeout(240)
class ReprocessJobTest {
  private static final List<String> DERIVED =
      List.of(
          "current_features",
          "current_corrections",
          "current_quality",
          "current_contractions",
          "current_envelopes",
          "gaps",
          "streams",
          "totals");
  private static final ReprocessJob.Options SAME = new ReprocessJob.Options(null, null, false);

  @TempDir static Path folder;
  private static Rig rig;
  private static RunningJob live;

  @BeforeAll
  static void start() throws Exception {
    rig = new Rig(folder);
    rig.addStudyWithSendersTimes("s");
    rig.addStudy("s");
    live = rig.start(2, Recipe.defaults());
    store(day("ordered", 1), day("ordered", 2), day("ordered", 3));
  }

  @AfterAll
  static void stop() throws IOException {
    rig.close();
  }

  private static List<Frame> day(String subject, int day) throws IOException {
    return Days.of(subject, day, 50 * (day - 1));
  }

  @SafeVarargs
  private static void store(List<Frame>... parts) throws IOException {
    for (List<Frame> frames : parts) {
      rig.send(frames);
    }
    rig.drain(live);
  }

  /** A digest of each table's rows, without the part of each id that stands for the subject. */
  private static List<String> rows(String subject) throws Exception {
    return rig.query(
        DERIVED.stream()
            .map(
                table ->
                    "select '%s', count(*), sum(hash(regexp_replace(t::varchar, '[0-9a-f]{16}-', '', 'g'))) from (select * exclude (subject) from %1$s where subject = '%s') t"
                        .formatted(table, subject))
            .collect(Collectors.joining(" union all ", "", " order by 1")));
  }

  private static Map<String, Staleness> stale(String subject) throws IOException {
    try (Lake lake = Lake.open(rig.lake())) {
      return Staleness.of(lake, StoredRecording.all(lake).values()).entrySet().stream()
          .filter(each -> each.getKey().subject().equals(subject))
          .collect(Collectors.toMap(each -> each.getKey().session(), Map.Entry::getValue));
    }
  }

  private static void reprocess(ReprocessJob.Options options, String subject, int... days)
      throws IOException {
    rig.run(
        new ReprocessJob(
            rig.address(),
            Arrays.stream(days)
                .mapToObj(day -> new RecordingId("s", subject, "day" + day, "r"))
                .toList(),
            options));
  }

  @Test
  void anUnchangedRecipeGivesTheLiveRowsAlsoForOneDayAndAfterUpkeep() throws Exception {
    List<String> before = rows("ordered");
    assertThat(
            rig.query(
                "select count(*) > 100 from features where subject = 'ordered' and mav != mav_corrected"))
        .containsExactly("[true]");
    assertThat(stale("ordered")).isEmpty();

    reprocess(SAME, "ordered", 2);
    assertThat(rows("ordered")).isEqualTo(before);
    try (Lake lake = Lake.open(rig.lake())) {
      Upkeep.run(lake, Duration.ZERO, Duration.ofSeconds(10));
    }
    reprocess(SAME, "ordered", 1, 2, 3);
    assertThat(rows("ordered")).isEqualTo(before);
  }

  @Test
  void aSessionThatCameLateIsMendedAndTheLiveJobGoesOnAsIfAllHadComeInOrder() throws Exception {
    store(day("swapped", 2), day("swapped", 1));
    assertThat(stale("swapped"))
        .isEqualTo(Map.of("day1", Staleness.BASIS, "day2", Staleness.BASIS));

    reprocess(SAME, "swapped", 1, 2);
    store(day("swapped", 3));

    assertThat(stale("swapped")).isEmpty();
    assertThat(rows("swapped")).isEqualTo(rows("ordered"));
  }

  @Test
  void aFrameThatCameLateIsMended() throws Exception {
    List<Frame> first = day("holed", 1);
    Frame missing = first.remove(3);
    Frame last = first.remove(first.size() - 1);
    store(first);
    // A frame from two minutes on ends the wait for the missing one.
    rig.sendRaw("s", "holed", System.currentTimeMillis() + 120_000, FrameCodec.encode(last));
    store(day("holed", 2), List.of(missing), day("holed", 3));
    assertThat(stale("holed"))
        .isEqualTo(
            Map.of(
                "day1",
                Staleness.LATE_FRAME,
                "day2",
                Staleness.AFTER_LATE_FRAME,
                "day3",
                Staleness.AFTER_LATE_FRAME));
    assertThat(rows("holed")).isNotEqualTo(rows("ordered"));

    reprocess(SAME, "holed", 1, 2, 3);

    assertThat(stale("holed")).isEmpty();
    assertThat(rows("holed")).isEqualTo(rows("ordered"));
  }

  @Test
  void aNewReferenceHoldsForLaterSessionsToo() throws Exception {
    store(day("named", 1), day("named", 2));

    reprocess(new ReprocessJob.Options(null, "day2", false), "named", 1, 2);
    store(day("named", 3));

    assertThat(
            rig.query(
                "select session, list(distinct reference_session) from corrections where subject = 'named' group by 1 order by 1"))
        .containsExactly("[day1, [day2]]", "[day2, [day2]]", "[day3, [day2]]");
    assertThat(stale("named")).isEmpty();
  }

  @Test
  void readersSeeANewRecipeWholeOrNotAtAllWhileTheLiveJobCommits() throws Exception {
    store(day("other", 1), day("other", 2));
    Recipe recipe = Recipe.of(Map.of("step", "100ms", "features", "mav,var"));
    LiveJob.prepare(rig.address(), recipe);
    String counts =
        "select count(*), count(*) = (select sum(windows) from totals where subject = 'other'), (select count(*) from features where subject = 'other') from current_features where subject = 'other'";
    String before = rig.query(counts).get(0);
    Set<String> seen = new HashSet<>();
    ExecutorService threads = Executors.newFixedThreadPool(2);
    Future<?> beside =
        threads.submit(
            () -> {
              store(day("beside", 1), day("beside", 2), day("beside", 3));
              return null;
            });
    Future<?> done =
        threads.submit(
            () -> {
              reprocess(new ReprocessJob.Options(recipe.toString(), null, false), "other", 1, 2);
              return null;
            });
    while (!done.isDone()) {
      seen.addAll(rig.query(counts));
    }
    done.get();
    beside.get();
    threads.shutdown();

    String after = rig.query(counts).get(0);
    assertThat(List.of(before, after))
        .doesNotHaveDuplicates()
        .containsAll(seen)
        .allMatch(row -> row.contains("true"));
    assertThat(rows("beside")).isEqualTo(rows("ordered"));
    assertThat(
            rig.query(
                "select count(distinct recipe), count(var) between 1 and count(*) / 2 from features where subject = 'other'"))
        .containsExactly("[2, true]");
    reprocess(new ReprocessJob.Options(null, null, true), "other", 1, 2);
    assertThat(rig.query("select distinct recipe from features where subject = 'other'"))
        .containsExactly("[" + recipe.id() + "]");
  }
}
