package io.myolake.lakehouse.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.lakehouse.LakeCase;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Sample;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Split;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Recording;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class UpkeepTest extends LakeCase {

  @Test
  void aThousandCommitsLeaveFewSortedFilesAndLittleMetadata() throws Exception {
    LakeWriter writer = new LakeWriter(lake, 1 << 20);
    for (int k = 0; k < 1000; k++) {
      writer
          .from(new Origin("log", k, Sample.START))
          .window(
              Sample.window(
                  Recording.of(Sample.id("p" + k % 2, "1"), Sample.START),
                  2,
                  k * 7 % 1000,
                  "rest"));
      writer.prepare().publish(lake);
      if (k % 125 == 124 && k < 999) {
        upkeep();
        assertThat(files("features/data")).hasSize(2);
        assertThat(files("features/metadata"))
            .hasSizeLessThan(10)
            .hasSameSizeAs(files("features/spares"));
      }
    }
    String all = "select f::varchar from features f order by all";
    List<String> before = sample.query(all);

    assertThat(upkeep()).isTrue();

    assertThat(sample.query(all)).hasSize(1000).isEqualTo(before);
    assertThat(lake.table(LakeTable.FEATURES).snapshots()).hasSize(1);
    assertThat(files("features/metadata")).hasSizeLessThan(10);
    assertThat(files("features/metadata").stream().mapToLong(file -> file.toFile().length()).sum())
        .isLessThan(100_000);
    assertThat(files("features/data")).hasSize(2);
    for (Path file : files("features/data")) {
      assertThat(
              sample.query(
                  "select list(start_time) = list_sort(list(start_time)), count(distinct subject) from '"
                      + file
                      + "'"))
          .containsExactly("[true, 1]");
    }
  }

  @Test
  void itSparesFilesThatACheckpointWillPublishAndRemovesThoseThatNoneCan() throws Exception {
    sample.prepare(Recording.of(Sample.id("p1", "lost"), Sample.START), 2, 5, k -> "rest");
    sample.add("p1", "stored", 0);
    Commit waiting =
        sample.prepare(Recording.of(Sample.id("p1", "waiting"), Sample.START), 2, 5, k -> "rest");
    for (Path file : files("features/data")) {
      file.toFile().setLastModified(1000);
    }

    upkeep();
    assertThat(files("features/data")).hasSize(2);
    waiting.publish(lake);

    assertThat(sample.query("select session, count(*) from features group by 1 order by 1"))
        .containsExactly("[stored, 80]", "[waiting, 5]");
  }

  @Test
  void aRunningQueryAndTheSnapshotsToKeepHoldOnToTheirFiles() throws Exception {
    sample.add("p1", "a", 0);
    sample.add("p1", "b", 0);
    try (Database reading = Database.open(lake, "features")) {
      assertThat(upkeep()).isFalse();
      assertThat(reading.count("select sum(len(mav)) from features")).isEqualTo(320);
    }

    assertThat(Upkeep.run(lake, Duration.ofHours(1), Duration.ZERO)).isTrue();
    assertThat(files("features/data")).hasSize(3);
    upkeep();
    assertThat(files("features/data")).hasSize(1);
  }

  @Test
  void aWithdrawalLeavesNoFileThatNamesTheSessionAndNobodyElseChanges() throws Exception {
    Subject leaving = new Subject("default", "O'Neil/..");
    sample.add("p1", "day1", 0);
    sample.add(leaving.name(), "secret", 0);
    sample.dataset("d", Sample.selection(null), Split.By.REPETITION);
    List<String> exported = sample.export("d", folder.resolve("before"));
    sample.add(leaving.name(), "secret2", 0);
    sample.add("p1", "day2", 0);
    Upkeep.run(lake, Duration.ofHours(1), Duration.ZERO);
    sample.prepare(
        Recording.of(Sample.id(leaving.name(), "secret3"), Sample.START), 2, 5, k -> "rest");
    String others = "select f::varchar from features f where subject = 'p1' order by all";
    List<String> before = sample.query(others);

    Withdrawal plan = Withdrawal.plan(lake, leaving, List.of());
    plan.record(lake);
    plan.erase(lake);
    plan.with(Withdrawal.plan(lake, leaving, List.of())).erase(lake);

    assertThat(Withdrawal.all(lake))
        .singleElement()
        .satisfies(
            receipt -> {
              assertThat(receipt.finished()).isNotNull();
              assertThat(receipt.rows())
                  .containsEntry("features", 160L)
                  .containsEntry("dataset_windows", 80L);
              assertThat(receipt.datasets()).containsExactly("d");
              assertThat(receipt.unreached())
                  .singleElement()
                  .asString()
                  .contains(folder.resolve("before").toString());
            });
    assertThat(
            sample.query(
                "select distinct session from read_parquet('"
                    + folder
                    + "/lake/**/*.parquet', union_by_name = true) where session is not null order by 1"))
        .containsExactly("[day1]", "[day2]");
    for (LakeTable name : LakeTable.values()) {
      for (var snapshot : lake.table(name).snapshots()) {
        assertThat(snapshot.allManifests(lake.table(name).io()))
            .as(name.toString())
            .allMatch(manifest -> !name.isBySubject() || !manifest.hasDeletedFiles());
      }
    }
    assertThat(sample.query(others)).hasSize(160).isEqualTo(before);
    assertThat(sample.export("d", folder.resolve("after")))
        .isNotEmpty()
        .isEqualTo(exported.stream().filter(line -> line.contains("p1")).toList());
    assertThat(folder.resolve("after/card.json")).content().contains("\"withdrawn_subjects\" : 1");
  }

  @Test
  void deletingADatasetFreesItsFiles() throws Exception {
    sample.add("p1", "a", 0);
    sample.add("p1", "b", 0);
    sample.dataset("d", Sample.selection(null), Split.By.NONE);
    upkeep();
    assertThat(files("features/data")).hasSize(3);

    Dataset.delete(lake, "d");
    upkeep();

    assertThat(files("features/data")).hasSize(1);
    assertThat(sample.query("select count(*) from dataset_windows")).containsExactly("[0]");
  }
}
