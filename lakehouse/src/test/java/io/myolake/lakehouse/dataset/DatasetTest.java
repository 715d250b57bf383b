package io.myolake.lakehouse.dataset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Sample;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Upkeep;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class DatasetTest {
  private static final RecordingId FIRST = Sample.id("p1", "day1");

  @TempDir Path folder;
  private Sample sample;

  @BeforeEach
  void fill() throws IOException {
    sample = new Sample(Lake.create(folder.resolve("lake")));
    for (String subject : List.of("p1", "O'Neil/=2")) {
      sample.add(subject, "day1", 0);
      sample.add(subject, "day2", 1);
    }
  }

  @AfterEach
  void close() {
    sample.lake.close();
  }

  private void load(String content, Annotation... annotations) throws IOException {
    Annotation.load(
        sample.lake, "a.csv", content, List.of(annotations), Annotation.Replacing.ITSELF);
  }

  private static Annotation label(String text, long from, long to) {
    return new Annotation(
        Subject.of(FIRST),
        FIRST,
        Annotation.Kind.LABEL,
        "label",
        Sample.START.plusMillis(from),
        Sample.START.plusMillis(to),
        text,
        null,
        1);
  }

  private static Annotation target(String name, long millis, double value) {
    return new Annotation(
        Subject.of(FIRST),
        FIRST,
        Annotation.Kind.TARGET,
        name,
        Sample.START.plusMillis(millis),
        null,
        null,
        value,
        1);
  }

  private static Annotation fact(String name, Instant since, String text) {
    return new Annotation(
        Subject.of(FIRST), null, Annotation.Kind.FACT, name, since, null, text, null, 1);
  }

  @Test
  void aLaterLabelCutsIntoAnEarlierOneAndWindowsOnAnEdgeAreMixed() throws Exception {
    load("1", label("open", 100, 1000));
    load("2", label("pinch", 400, 700));
    load("2", label("pinch", 400, 700));

    assertThat(sample.query("select count(*) from annotations")).containsExactly("[2]");
    assertThat(
            sample.query(
                "select label, min(first_sample), max(first_sample), count(*) from annotated where subject = 'p1' and session = 'day1'"
                    + " and first_sample < 1000 and not list_contains(flags, 'mixed-label') group by 1 order by 1"))
        .containsExactly("[open, 100, 800, 6]", "[pinch, 400, 500, 3]", "[rest, 900, 950, 2]");
    assertThat(
            sample.query(
                "select count(*), count(*) filter (label in ('open', 'pinch')) from annotated"))
        .containsExactly("[320, 18]");
  }

  @Test
  void aWindowGetsNoFactOrTargetFromItsFuture() throws Exception {
    sample
        .prepare(
            new Recording(
                Sample.id("p1", "undated"),
                Sample.START.plus(Duration.ofDays(9)),
                false,
                null,
                null,
                false,
                null,
                Map.of()),
            2,
            1,
            k -> "rest")
        .publish(sample.lake);
    load(
        "1",
        fact("group", null, "stroke"),
        fact("score", Sample.START.plusMillis(51), "31"),
        fact("score", Sample.START.plus(Duration.ofHours(5)), "35"));
    load("2", target("force", 199, 1), target("force", 250, 2), target("angle", 0, 9));

    assertThat(
            sample.query(
                "select session, first_sample, facts, targets['force'], targets['angle'] from annotated where subject = 'p1'"
                    + " and (first_sample = 0 or session = 'day1' and first_sample in (50, 100, 850, 1100)) order by 1, 2"))
        .containsExactly(
            "[day1, 0, {group=stroke}, 1.0, 9.0]",
            "[day1, 50, {group=stroke}, 1.0, 9.0]",
            "[day1, 100, {group=stroke, score=31}, 2.0, 9.0]",
            "[day1, 850, {group=stroke, score=31}, 2.0, null]",
            "[day1, 1100, {group=stroke, score=31}, null, null]",
            "[day2, 0, {group=stroke, score=35}, null, null]",
            "[undated, 0, {group=stroke}, null, null]");
    assertThat(
            sample.query(
                "select count(*) from annotated where subject != 'p1' and cardinality(facts) > 0"))
        .containsExactly("[0]");
  }

  @ParameterizedTest
  @CsvSource({
    "SUBJECT, 160, 160",
    "SESSION, 160, 160",
    "AUTO, 160, 160",
    "REPETITION, 148, 160",
    "TIME, 234, 80"
  })
  void noSampleLiesOnBothSides(Split.By by, int train, int test) throws Exception {
    sample.dataset("d", Sample.selection(null), by);

    assertThat(
            sample.query(
                "select count(*) filter (split = 'train'), count(*) filter (split = 'test') from dataset_windows"))
        .containsExactly(List.of(train, test).toString());
    assertThat(
            sample.query(
                "select count(*) from dataset_windows a join dataset_windows b using (subject, session, recording)"
                    + " where a.split = 'train' and b.split = 'test' and abs(a.first_sample - b.first_sample) < 200"))
        .containsExactly("[0]");
  }

  @Test
  void itExportsTheSameRowsAfterNewDataLabelsRewritingAndUpkeep() throws Exception {
    String name = "it's a/\"b\"";
    sample.dataset(
        name,
        new Selection(
            null,
            null,
            null,
            List.of("mav"),
            true,
            "repetition = 1",
            1,
            List.of(),
            true,
            List.of()),
        Split.By.SESSION,
        "day1");
    List<String> before = sample.export(name, folder.resolve("before"));

    sample.add("p1", "day1b", 0);
    load("1", label("open", 0, 1000));
    new Change(sample.lake, LakeTable.FEATURES)
        .drop(
            Subject.of(FIRST).rows(),
            List.of("first_sample"),
            row -> row.whole("first_sample") < 500)
        .commit();
    assertThat(Upkeep.run(sample.lake, Duration.ZERO, Duration.ZERO)).isTrue();

    assertThat(before)
        .hasSize(4 * 39)
        .contains(
            "[default, p1, day1, r, 50, 2026-03-01T10:00:00.050Z, test, rest, null, 1, -1.0, -1.1]");
    assertThat(sample.export(name, folder.resolve("after"))).isEqualTo(before);
    assertThat(folder.resolve("after/card.json"))
        .hasSameTextualContentAs(folder.resolve("before/card.json"))
        .content()
        .contains("\"low quality\" : 4");
  }

  @Test
  void eachFormatHoldsTheSameValues() throws Exception {
    load("1", target("fo'rce", 0, 2.5), fact("group", null, "é"));
    sample.dataset("d", Sample.selection("first_sample in (0, 400)", "fo'rce"), Split.By.TIME);
    try (Windows windows = Windows.open(sample.lake, Dataset.named(sample.lake, "d"))) {
      for (DatasetExport.Format format :
          List.of(
              DatasetExport.Format.PARQUET,
              DatasetExport.Format.NPZ,
              DatasetExport.Format.LIBSVM)) {
        new DatasetExport(sample.lake, windows, null, null)
            .write(format, folder.resolve(format.toString()));
      }
      assertThatThrownBy(
              () ->
                  new DatasetExport(sample.lake, windows, null, null)
                      .write(DatasetExport.Format.NPZ, folder.resolve("npz")))
          .hasMessageEndingWith("it exists and is not an empty folder");
      DatasetExport failing =
          new DatasetExport(
              sample.lake,
              windows,
              out -> {
                throw new IllegalStateException("No space");
              },
              null);
      assertThatThrownBy(() -> failing.write(DatasetExport.Format.CSV, folder.resolve("csv")))
          .hasMessage("No space");
      assertThat(folder).isDirectoryNotContaining("glob:**/csv*");
    }

    assertThat(
            sample.query(
                "select split, \"target_fo'rce\", fact_group, mav_1, mav_2 from '"
                    + folder.resolve("parquet/data.parquet")
                    + "'"))
        .containsExactly("[train, 2.5, é, 0.0, 0.1]", "[test, 2.5, é, 8.0, 8.1]");
    assertThat(folder.resolve("libsvm/test-target1.libsvm")).hasContent("2.5 1:8.0 2:8.1");
    try (ZipFile npz = new ZipFile(folder.resolve("npz/data.npz").toFile())) {
      byte[] array = npz.getInputStream(npz.getEntry("X.npy")).readAllBytes();
      assertThat(new String(array, 0, 128, ISO_8859_1))
          .startsWith(
              "\u0093NUMPY\u0001\0v\0{'descr': '<f4', 'fortran_order': False, 'shape': (2, 2), }")
          .endsWith(" \n");
      assertThat(
              ByteBuffer.wrap(array, 128, array.length - 128)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .asFloatBuffer())
          .isEqualTo(FloatBuffer.wrap(new float[] {0, 0.1f, 8, 8.1f}));
    }
  }

  @Test
  void aFaultSaysWhatWasFoundAndStoresNothing() throws Exception {
    sample
        .prepare(Recording.of(Sample.id("p3", "day1"), Sample.START), 4, 10, k -> "rest")
        .publish(sample.lake);
    String two = "subject != 'p3'";

    assertThatThrownBy(() -> sample.dataset("d", Sample.selection("label = 'wave'"), Split.By.NONE))
        .hasMessageContainingAll("no window matches", "330 windows", "label: \"fist\", \"rest\"");
    assertThatThrownBy(() -> sample.dataset("d", Sample.selection(null), Split.By.NONE))
        .hasMessageContainingAll(
            "differ in channels", "2: 320 windows of O'Neil/=2, p1", "4: 10 windows of p3");
    assertThatThrownBy(() -> sample.dataset("d", Sample.selection(two), Split.By.SESSION, "day9"))
        .hasMessage("Unknown session \"day9\": the selection has \"day1\", \"day2\"");
    assertThatThrownBy(
            () -> sample.dataset("d", Sample.selection("subject = 'p1'"), Split.By.SUBJECT))
        .hasMessageContainingAll("nothing to test on", "1 subjects, 2 sessions");
    assertThatThrownBy(() -> sample.dataset("d", Sample.selection(two, "force"), Split.By.NONE))
        .hasMessage(
            "Unknown target \"force\": the selection has \"emg\", \"emg/ch1\", \"emg/ch2\"");
    assertThatThrownBy(() -> sample.dataset("d", Sample.selection("lable = 1"), Split.By.NONE))
        .hasMessageStartingWith("Invalid condition lable = 1: ")
        .hasMessageContaining("label");
    assertThat(Dataset.all(sample.lake)).isEmpty();
    sample.dataset("d", Sample.selection(two), Split.By.NONE);
    assertThatThrownBy(() -> sample.dataset("d", Sample.selection(two), Split.By.NONE))
        .hasMessageContaining("a dataset never changes");
  }
}
