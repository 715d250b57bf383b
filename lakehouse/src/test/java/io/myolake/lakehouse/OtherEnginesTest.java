package io.myolake.lakehouse;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.lakehouse.dataset.Split;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.types.Types;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What Spark or Trino may do to the tables, done with Iceberg's own API. */
@Tag("slow")
class OtherEnginesTest extends LakeCase {
  private static final Subject LEAVING = new Subject("default", "leaves");

  private Path foreign(String table) {
    return folder.resolve(
        "lake/warehouse/myolake/"
            + table
            + "/data/study=default/00000-0-"
            + UUID.randomUUID()
            + ".parquet");
  }

  private List<String> subjectsOnDisk() throws Exception {
    return sample.query(
        "select distinct subject from read_parquet('"
            + folder
            + "/lake/warehouse/myolake/f*/**/*.parquet', union_by_name = true) order by 1");
  }

  @Test
  void anotherEnginesUncommittedFileGetsThreeDays() throws Exception {
    sample.addFrames("p1", "a", 2, 50);
    Files.createDirectories(foreign("frames").getParent());
    Path young = Files.copy(sample.file(LakeTable.FRAMES, "p1"), foreign("frames"));
    Path old = Files.copy(young, foreign("frames"));
    Files.setLastModifiedTime(young, FileTime.from(Instant.now().minus(Duration.ofHours(71))));
    Files.setLastModifiedTime(old, FileTime.from(Instant.now().minus(Duration.ofHours(73))));

    upkeep();

    assertThat(young).exists();
    assertThat(old).doesNotExist();
  }

  @Test
  void aWithdrawalFindsTheSubjectInFilesThatAnotherEngineHasWritten() throws Exception {
    List<Frame> staying = sample.addFrames("stays", "a", 2, 50);
    sample.addFrames("leaves", "a", 2, 50);
    sample.rename(LakeTable.FRAMES, path -> foreign("frames"));
    // These are committed, merged away and expired, and wait for their three days.
    sample.addFrames("leaves", "b", 2, 50);
    upkeep();
    sample.rename(
        LakeTable.FRAMES, path -> folder.resolve("elsewhere/" + UUID.randomUUID() + ".parquet"));
    Path others = Files.copy(sample.file(LakeTable.FRAMES, "stays"), foreign("frames"));
    Path torn = Files.write(foreign("frames"), new byte[100]);

    Withdrawal receipt = Withdrawal.plan(lake, LEAVING, List.of()).erase(lake);

    assertThat(receipt.unreached()).singleElement().asString().contains(torn.toString());
    Files.delete(torn);
    assertThat(subjectsOnDisk()).containsExactly("[stays]");
    assertThat(folder.resolve("elsewhere").toFile().list()).hasSize(1);
    assertThat(others).exists();
    assertThat(sample.frames("stays")).isEqualTo(staying);
  }

  @Test
  void rowsKeepTheirPartitionsWhenThePartitioningChanges() throws Exception {
    sample.add("p1", "a", 0);
    sample.add("p1", "b", 0);
    Commit waiting =
        sample.prepare(Recording.of(Sample.id("p1", "c"), Sample.START), 2, 80, k -> "rest");
    LakeWriter running = new LakeWriter(lake, 1 << 20);
    running
        .again(Sample.START)
        .window(Sample.window(Recording.of(Sample.id("p2", "a"), Sample.START), 2, 0, "rest"));
    lake.table(LakeTable.FEATURES).updateSpec().removeField("study").addField("session").commit();
    waiting.publish(lake);
    Swap swap = new Swap();
    swap.add(running.prepare());
    swap.add(
        new Change(lake, LakeTable.FEATURES)
            .drop(
                Expressions.equal("session", "a"),
                List.of("first_sample"),
                row -> row.whole("first_sample") == 0));
    swap.publish(lake);
    sample.add("p1", "d", 0);
    sample.add("p1", "d", 0);

    upkeep();

    for (Map.Entry<String, Integer> each : Map.of("a", 79, "b", 80, "c", 80, "d", 160).entrySet()) {
      assertThat(
              sample.query(
                  "select count(*) from features where study = 'default' and subject = 'p1' and start_time < '2026-03-02' and session = '"
                      + each.getKey()
                      + "'"))
          .containsExactly("[" + each.getValue() + "]");
    }
    assertThat(lake.subjects(LakeTable.FEATURES))
        .extracting(Subject::name)
        .containsExactlyInAnyOrder("p1", "p2");
    assertThat(files("features/data")).hasSize(3);
  }

  @Test
  void aSubjectIsTakenOutOfFilesThatTheyShare() throws Exception {
    for (LakeTable table : List.of(LakeTable.FEATURES, LakeTable.DATASET_WINDOWS)) {
      lake.table(table).updateSpec().removeField("subject").commit();
    }
    sample.add("leaves", "a", 0);
    sample.add("stays", "a", 0);
    upkeep();
    sample.dataset(
        "d",
        Sample.selection("subject in ('stays', 'leaves') or session = 'leaves2'"),
        Split.By.NONE);
    List<String> exported = sample.export("d", folder.resolve("before"));
    try (Database own = Database.open(lake, "features", LEAVING)) {
      assertThat(own.count("select count(*) from features")).isEqualTo(80);
    }

    Withdrawal receipt = Withdrawal.plan(lake, LEAVING, List.of()).erase(lake);

    assertThat(receipt.rows()).containsEntry("features", 80L);
    assertThat(receipt.unreached()).singleElement().asString().contains("The export");
    assertThat(subjectsOnDisk()).containsExactly("[stays]");
    assertThat(sample.export("d", folder.resolve("after")))
        .isNotEmpty()
        .isEqualTo(exported.stream().filter(line -> line.contains("stays")).toList());
    assertThat(
            sample.query(
                "select distinct subjects from read_parquet('"
                    + folder
                    + "/lake/**/exports/data/*/*')"))
        .containsExactly("[[stays]]");
    assertThat(
            sample.query(
                "select condition from read_parquet('" + folder + "/lake/**/datasets/data/*/*')"))
        .containsExactly("[subject in ('stays', '(withdrawn)') or session = 'leaves2']");
  }

  @Test
  void aPseudonymInAUsersOwnWordsIsNamed() throws Exception {
    sample.add("leaves", "a", 0);
    sample.dataset("d", Sample.selection("subject like 'leaves%'"), Split.By.NONE);
    assertThat(Withdrawal.plan(lake, LEAVING, List.of()).unreached())
        .singleElement()
        .asString()
        .contains("datasets.condition");
  }

  @Test
  void sqlFindsColumnsByTheirIds() throws Exception {
    sample.add("p1", "a", 0);
    lake.table(LakeTable.FEATURES)
        .updateSchema()
        .renameColumn("mav", "amplitude")
        .renameColumn("mav_corrected", "mav")
        .deleteColumn("label")
        .commit();
    lake.table(LakeTable.FEATURES)
        .updateSchema()
        .addColumn("label", Types.StringType.get())
        .addColumn("day", Types.DateType.get())
        .addColumn("dose", Types.DecimalType.of(9, 2))
        .addColumn("local", Types.TimestampType.withoutZone())
        .addColumn("id", Types.UUIDType.get())
        .addColumn("at", Types.TimeType.get())
        .commit();
    String query =
        "select amplitude[1], mav[1], label, day, dose, local, id, \"at\" from features where first_sample = 100 and subject = 'p1'";
    assertThat(sample.query(query))
        .containsExactly("[2.0, -2.0, null, null, null, null, null, null]");
    assertThat(
            sample.query("select typeof(day), typeof(dose), typeof(local) from features limit 1"))
        .containsExactly("[DATE, DECIMAL(9,2), TIMESTAMP]");
  }

  @Test
  void andTheFieldsWithinThem() throws Exception {
    sample.addFrames("p1", "a", 1, 50);
    List<String> samples = sample.query("select channels from samples");
    lake.table(LakeTable.FRAMES)
        .updateSchema()
        .renameColumn("blocks.element.unit", "measure")
        .renameColumn("blocks.element.modality", "unit")
        .addColumn("blocks", "day", Types.DateType.get())
        .commit();

    assertThat(
            sample.query(
                "select b.measure, b.unit, b.day, b.marks[1].value, b.attributes from (select blocks[1] as b from frames)"))
        .containsExactly("[uV, emg, null, g0, {}]");
    assertThat(sample.query("select channels from samples")).hasSize(50).isEqualTo(samples);
  }
}
