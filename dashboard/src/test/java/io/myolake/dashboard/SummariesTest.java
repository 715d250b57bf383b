package io.myolake.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.myolake.dashboard.internal.page.PageRequest;
import io.myolake.dashboard.internal.page.StudyPage;
import io.myolake.dashboard.internal.page.SubjectPage;
import io.myolake.dashboard.internal.page.SummaryReader;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Digests;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.assertj.core.api.ListAssert;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the Study and Subject pages make of the tables' rows. */
class SummariesTest {
  private static final Instant NOW = Instant.parse("2026-03-10T12:00:00Z");

  @TempDir static Path folder;
  private static Lake lake;
  private static Digests digests;

  @BeforeAll
  static void storeAStudy() throws Exception {
    lake = Lake.create(folder);
    digests = new Digests();
    wear("ahead", "2026-03-10T08:00:00Z", 0);
    wear("ahead", "2026-04-01T08:00:00Z", 0);
    wear("loose", "2026-03-09T08:00:00Z", 1, 1, 0);
    wear("mended", "2026-03-09T08:00:00Z", 1, 1);
    wear("mended", "2026-03-10T08:00:00Z", 0);
    wear("off", "2026-03-10T08:00:00Z", 0, 3, 4);
    wear("midnight", "2026-03-09T23:59:30Z", 0, 0);
    wear("twice", "2026-03-10T08:00:00Z", 0, 0);
    wear("twice", "2026-03-10T08:00:30Z", 0, 0);
    wear("tightened", "2026-03-10T08:00:00Z", 1, 1, 1, 1, 1, 1, 1, 0, 0);
  }

  @AfterAll
  static void close() throws Exception {
    digests.close();
    lake.close();
  }

  private static Change.Row row(Change change, String subject, String session) {
    return change.row("s", subject).with("session", session).with("recording", "r");
  }

  /** A session of four channels. Takes how many of them have no contact in each minute. */
  private static void wear(String subject, String start, int... off) throws IOException {
    row(new Change(lake, LakeTable.RECORDINGS), subject, start)
        .with("start_time", Instant.parse(start))
        .with("start_known", true)
        .with("reference", false)
        .with("attributes", Map.of())
        .with("recipe", "x")
        .with("arrival", 0L)
        .with("basis", "")
        .add()
        .commit();
    row(new Change(lake, LakeTable.STREAMS), subject, start)
        .with("stream", "emg")
        .with("modality", "emg")
        .with("layout", "ring")
        .with("rate", 100.0)
        .with("channels", List.of("c1", "c2", "c3", "c4"))
        .with("attributes", Map.of())
        .with("features", List.of())
        .add()
        .commit();
    Change quality = new Change(lake, LakeTable.QUALITY);
    for (int minute = 0; minute < off.length; minute++) {
      for (int channel = 1; channel <= 4; channel++) {
        row(quality, subject, start)
            .with("stream", "emg")
            .with("recipe", "x")
            .with("first_sample", 6000L * minute)
            .with("start_time", Instant.parse(start).plusSeconds(60L * minute))
            .with("channel", channel)
            .with("channel_name", "c" + channel)
            .with("samples", 6000)
            .with("missing", 0)
            .with("flags", List.of())
            .with(Lake.shareColumn("lead-off"), channel <= off[minute] ? 1f : 0f)
            .add();
      }
    }
    quality.commit();
  }

  private static SummaryReader reading() {
    return new SummaryReader(lake, digests, Duration.ofMinutes(1));
  }

  private static ListAssert<Object> rows(Map<String, Object> page, String name) {
    return assertThat(page.get(name)).asInstanceOf(InstanceOfAssertFactories.LIST);
  }

  @Test
  void aDayHasItsWornAndRecordedSecondsAndItsQuality() throws Exception {
    rows(StudyPage.of(reading(), PageRequest.of(null), NOW), "subjects")
        .extracting("subject", "days", "last_worn", "last_data")
        .contains(
            tuple("loose", "1 180 180 83", "2026-03-09T08:03:00Z", "2026-03-09T08:03:00Z"),
            tuple(
                "mended",
                "0 60 60 100,1 120 120 75",
                "2026-03-10T08:01:00Z",
                "2026-03-10T08:01:00Z"),
            tuple("off", "0 60 180 100", "2026-03-10T08:01:00Z", "2026-03-10T08:03:00Z"),
            tuple(
                "midnight",
                "0 90 90 100,1 30 30 100",
                "2026-03-10T00:01:30Z",
                "2026-03-10T00:01:30Z"),
            tuple("twice", "0 150 150 100", "2026-03-10T08:02:30Z", "2026-03-10T08:02:30Z"));
  }

  @Test
  void onlyAFaultOfTheLastSessionNeedsAttention() throws Exception {
    rows(StudyPage.of(reading(), PageRequest.of(null), NOW), "faults")
        .extracting("subject", "kind", "names")
        .containsExactly(tuple("loose", "lead-off", List.of("c1")));
  }

  @Test
  void aClockThatIsAheadDoesNotMoveThePresent() throws Exception {
    Map<String, Object> page = StudyPage.of(reading(), PageRequest.of(null), NOW);
    assertThat(page).containsEntry("time", NOW.toString());
    rows(page, "subjects").extracting("subject", "days").contains(tuple("ahead", "0 60 60 100"));
    rows(StudyPage.of(reading(), PageRequest.of("until=2026-04-01"), NOW), "subjects")
        .extracting("subject", "days")
        .contains(tuple("ahead", "0 60 60 100,22 60 60 100"));
  }

  @Test
  void accuracyByDayWeighsTheLabelsAlikeAndCountsARejectedWindowAsWrong() throws Exception {
    Change predictions = new Change(lake, LakeTable.PREDICTIONS);
    // The day, the label and the class.
    for (String window :
        List.of(
            "09 rest rest",
            "09 rest rest",
            "09 rest rest",
            "09 fist rest",
            "10 fist fist",
            "10 fist -",
            "10 rest rest",
            "10 - rest")) {
      String[] words = window.split(" ");
      Instant time = Instant.parse("2026-03-" + words[0] + "T08:00:00Z");
      String given = words[2].equals("-") ? null : words[2];
      row(predictions, "mended", "2026-03-10T08:00:00Z")
          .with("stream", "emg")
          .with("first_sample", 0L)
          .with("start_time", time)
          .with("end_time", time)
          .with("name", "grips")
          .with("model", "m")
          .with("label", words[1].equals("-") ? null : words[1])
          .with("class", given)
          .with("raw_class", given)
          .with("values", Map.of())
          .with("confidence", 1f)
          .with("rejected", given == null)
          .add();
    }
    predictions.commit();
    rows(SubjectPage.of(reading(), PageRequest.of("study=s&subject=mended"), NOW), "predictions")
        .extracting("day", "accuracy")
        .containsExactly(tuple("2026-03-09", 0.5), tuple("2026-03-10", 0.75));
  }
}
