package io.myolake.lakehouse.upkeep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeCase;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Sample;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.AddedRows;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.Landing;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.upkeep.UpkeepRounds;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Files that subjects share, and what upkeep and withdrawal make of them. */
@Tag("slow")
class LandingTest extends LakeCase {
  private static final String ALL = "select f::varchar from features f order by all";

  private final UpkeepRounds rounds = new UpkeepRounds();
  private final Map<String, Integer> windows = new HashMap<>();
  private long offset;

  @BeforeEach
  void letRowsLand() {
    Landing.tables().forEach(name -> Landing.prepare(lake.table(name)));
  }

  private static List<String> subjects(int count) {
    return IntStream.range(0, count).mapToObj(number -> "p" + number).toList();
  }

  /** The commit of some more windows of each subject, in a session that is named for them. */
  private Commit prepare(List<String> subjects, Instant start, int count, int channels)
      throws IOException {
    try (LakeWriter writer = new LakeWriter(lake, 1 << 28, new Landing(0))) {
      for (int k = 0; k < count; k++) {
        for (String subject : subjects) {
          Recording recording = Recording.of(Sample.id(subject, "session-of-" + subject), start);
          writer
              .from(new Origin("log", offset++, start))
              .window(
                  Sample.window(
                      recording, channels, windows.merge(subject, 1, Integer::sum), "rest"));
        }
      }
      return writer.prepare();
    }
  }

  private void land(List<String> subjects, Instant start) throws IOException {
    prepare(subjects, start, 3, 2).publish(lake);
  }

  private void round() throws IOException {
    assertThat(rounds.next(lake, Duration.ZERO, Duration.ZERO)).isTrue();
  }

  private List<DataFile> present() throws IOException {
    return lake.plan(LakeTable.FEATURES, Expressions.alwaysTrue());
  }

  @Test
  void aCommitIsOneFileForAnyNumberOfSubjectsSortedBySubject() throws Exception {
    land(subjects(10), Sample.START);
    land(subjects(1000), Sample.START);

    assertThat(files("features/data"))
        .hasSize(2)
        .allSatisfy(
            file ->
                assertThat(
                        sample.query(
                            "select list(subject) = list_sort(list(subject)) from '" + file + "'"))
                    .containsExactly("[true]"));
    assertThat(sample.query("select count(*) from features where subject = 'p7'"))
        .containsExactly("[6]");
    assertThat(lake.table(LakeTable.FEATURES).spec().fields())
        .as("other engines still write by subject")
        .hasSize(3);
  }

  @Test
  void upkeepGivesEachSubjectAndDayAFileAndChangesNoRow() throws Exception {
    // More than are read at once, and across midnight.
    for (int commit = 0; commit < 70; commit++) {
      land(subjects(3 + commit % 2), Instant.parse("2026-03-01T23:59:55Z"));
    }
    List<String> before = sample.query(ALL);

    upkeep();

    assertThat(sample.query(ALL)).hasSize(735).isEqualTo(before);
    assertThat(files("features/data"))
        .hasSize(8)
        .allSatisfy(
            file ->
                assertThat(
                        sample.query(
                            "select list(start_time) = list_sort(list(start_time)), count(distinct subject) from '"
                                + file
                                + "'"))
                    .containsExactly("[true, 1]"));
  }

  @Test
  void roundsRewriteARowOnlyAFewTimesAndLeaveNoReplacedFile() throws Exception {
    Set<String> seen = new HashSet<>();
    long written = 0;
    for (int round = 0; round < 22; round++) {
      if (round < 20) {
        land(subjects(2), Sample.START);
      }
      round();
      written +=
          present().stream()
              .filter(file -> seen.add(file.location()))
              .mapToLong(DataFile::recordCount)
              .sum();
      assertThat(files("features/data")).hasSameSizeAs(present()).hasSizeLessThan(16);
    }

    assertThat(present()).hasSize(2);
    assertThat(
            sample.query("select count(distinct (subject, first_sample)), count(*) from features"))
        .containsExactly("[120, 120]");
    assertThat(written).as("merging all in each round would write 1,260").isLessThan(4 * 120);
  }

  @Test
  void aRoundReadsNoManifestOfOtherDaysAndKeepsWhatATagPins() throws Exception {
    round();
    land(subjects(2), Sample.START);
    Table table = lake.table(LakeTable.FEATURES);
    table.manageSnapshots().createTag("pin", table.currentSnapshot().snapshotId()).commit();
    Path pinned = files("features/data").get(0);
    land(subjects(2), Sample.START.plus(Duration.ofDays(1)));

    round();

    assertThat(files("features/data")).hasSize(5).contains(pinned);
    NavigableSet<Integer> later =
        new TreeSet<>(Set.of((int) LocalDate.parse("2026-03-03").toEpochDay()));
    assertThat(Manifests.current(lake.table(LakeTable.FEATURES)))
        .isNotEmpty()
        .noneMatch(manifest -> Manifests.mayHave(table, manifest, later));
  }

  @Test
  void aDamagedLandedFileIsNamedAndLeftWhileTheOthersAreRewritten() throws Exception {
    land(subjects(2), Sample.START);
    Path damaged = files("features/data").get(0);
    land(subjects(2), Sample.START);
    Sample.flip(damaged, 100, 3);

    round();

    assertThat(files("features/data")).hasSize(3).contains(damaged);
    assertThat(DamageSearch.of(lake, DamageSearch.Depth.QUICK))
        .map(Damage::file)
        .containsExactly(damaged.toString());
  }

  @Test
  void aWithdrawalLeavesNothingInLandedPinnedOrUnpublishedFiles() throws Exception {
    List<String> all = List.of("a", "m", "zz");
    land(all, Sample.START);
    Table table = lake.table(LakeTable.FEATURES);
    table.manageSnapshots().createTag("pin", table.currentSnapshot().snapshotId()).commit();
    Upkeep.run(lake, Duration.ofHours(1), Duration.ZERO);
    land(all, Sample.START);
    prepare(all, Sample.START, 1, 2);
    Commit others = prepare(List.of("a", "m"), Sample.START, 1, 2);

    Withdrawal.plan(lake, new Subject("default", "zz"), List.of()).erase(lake);

    assertThat(
            sample.query(
                "select distinct subject from '"
                    + folder
                    + "/**/features/data/*/*.parquet' order by 1"))
        .containsExactly("[a]", "[m]");
    for (Path file : files("features")) {
      byte[] bytes = Files.readAllBytes(file);
      assertThat(new String(bytes, ISO_8859_1)).as(file.toString()).doesNotContain("session-of-zz");
    }
    for (ManifestFile manifest :
        Manifests.of(table, lake.table(LakeTable.FEATURES).snapshots()).values()) {
      assertThat(Manifests.filesWithBounds(table, manifest))
          .noneMatch(
              file ->
                  FileContents.mayMatch(
                      table, file, Expressions.equal("session", "session-of-zz")));
    }
    others.publish(lake);
    round();
    assertThat(sample.query("select subject, count(*) from features group by 1 order by 1"))
        .containsExactly("[a, 7]", "[m, 7]");
    assertThat(Lake.plan(lake.table(LakeTable.FEATURES).newScan().useRef("pin")))
        .singleElement()
        .extracting(DataFile::recordCount)
        .isEqualTo(6L);
  }

  @Test
  void oneSubjectIsReadFromALargeLandedFileAndAChangeOfItIsNoticed() throws Exception {
    prepare(subjects(40), Sample.START, 100, 1000).publish(lake);
    Subject subject = new Subject("default", "p17");
    List<String> read = new ArrayList<>();
    Table table = lake.table(LakeTable.FEATURES);
    try (CloseableIterable<Record> rows =
        ParquetRows.checked(
            table, present().get(0), table.schema().select("study", "subject"), subject.rows())) {
      rows.forEach(row -> read.add((String) row.getField("subject")));
    }

    assertThat(read).hasSizeLessThan(1200).filteredOn("p17"::equals).hasSize(100);
    Sample.flip(files("features/data").get(0), 100, 3);
    assertThatThrownBy(() -> lake.rows(LakeTable.FEATURES, subject.rows()))
        .isInstanceOf(DamagedFileException.class);
  }

  @Test
  void aFollowerGetsEachAddedRowOnceAndIsToldWhenRowsHaveGone() throws Exception {
    AddedRows added = new AddedRows(LakeTable.FEATURES, List.of("subject"));
    List<String> got = new ArrayList<>();
    Consumer<TableRow> take = row -> got.add(row.text("subject"));
    assertThat(added.next(lake, take)).isFalse();

    land(List.of("b"), Sample.START);
    land(List.of("a"), Sample.START);
    assertThat(added.next(lake, take)).isTrue();
    assertThat(rounds.next(lake, Duration.ofDays(1), Duration.ZERO)).isTrue();
    land(List.of("c"), Sample.START);
    assertThat(added.next(lake, take)).isTrue();
    assertThat(added.next(lake, take)).isTrue();
    assertThat(String.join("", got)).isEqualTo("bbbaaaccc");

    lake.table(LakeTable.FEATURES).newDelete().deleteFile(present().get(0)).commit();
    assertThat(added.next(lake, take)).isFalse();
    assertThat(added.next(lake, take)).isTrue();
    assertThat(got).hasSize(9);
  }
}
