package io.myolake.lakehouse.internal.damage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeCase;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Sample;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.dataset.Split;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.parquet.DataFileCheck;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Compaction;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** No changed bit is passed on as good data. */
@Tag("slow")
class ChecksumTest extends LakeCase {
  private DataFile only() throws IOException {
    return lake.plan(LakeTable.FRAMES, Expressions.alwaysTrue()).get(0);
  }

  private static List<String> rows(Table table, DataFile file) throws IOException {
    List<String> all = new ArrayList<>();
    try (CloseableIterable<Record> rows = Lake.rowsOf(table, file, table.schema())) {
      rows.forEach(row -> all.add(FrameRows.stored(new TableRow(row)).toString() + row));
    }
    return all;
  }

  @Test
  void aFlipInAnyByteOfAFileIsFound() throws IOException {
    sample.addFrames("p1", "a", 5, 50);
    Table table = lake.table(LakeTable.FRAMES);
    DataFile file = only();
    Path path = sample.file(LakeTable.FRAMES, "p1");
    Random random = new Random(1);
    for (long place = 0; place < file.fileSizeInBytes(); place++) {
      int bit = random.nextInt(8);
      Sample.flip(path, place, bit);
      assertThat(catchThrowable(() -> DataFileCheck.open(table, file)))
          .as("byte " + place)
          .isInstanceOf(DamagedFileException.class);
      Sample.flip(path, place, bit);
    }
    assertThat(rows(table, file)).hasSize(5);
  }

  /**
   * Such a file has checksums for its pages alone. A flip elsewhere is found, or changes no row.
   */
  @Test
  void aFlipInAFileOfTheFirstReleaseIsFoundOrDoesNoHarm() throws IOException {
    sample.addFrames("p1", "a", 5, 50);
    sample.rename(
        LakeTable.FRAMES,
        path -> path.resolveSibling(path.getFileName().toString().replace("c1-", "")));
    Table table = lake.table(LakeTable.FRAMES);
    DataFile file = only();
    Path path = sample.file(LakeTable.FRAMES, "p1");
    List<String> sound = rows(table, file);
    Random random = new Random(1);
    int step = Integer.getInteger("myolake.flip-every", 61);
    List<String> harmful = new ArrayList<>();
    for (long at = 0; at < 8 * file.fileSizeInBytes(); at += 1 + random.nextInt(2 * step - 1)) {
      Sample.flip(path, at / 8, (int) (at % 8));
      try {
        if (!rows(table, file).equals(sound)) {
          harmful.add(at / 8 + "." + at % 8);
        }
      } catch (DamagedFileException e) {
        assertThat(e).hasMessageContaining(path.toString());
      } catch (RuntimeException e) {
        harmful.add(at / 8 + "." + at % 8 + " " + e);
      }
      Sample.flip(path, at / 8, (int) (at % 8));
    }
    assertThat(harmful).isEmpty();
  }

  @Test
  void sqlNamesADamagedFileAndAnswersForOtherSubjects() throws Exception {
    sample.add("p1", "a", 0);
    sample.add("p2", "a", 0);
    sample.add("p3", "a", 0);
    sample.add("sound", "a", 0);
    Sample.flip(sample.file(LakeTable.FEATURES, "p1"), 900, 3);
    Files.delete(sample.file(LakeTable.FEATURES, "p2"));
    Files.write(sample.file(LakeTable.FEATURES, "p3"), new byte[100]);

    for (Map.Entry<String, String> each :
        Map.of("p1", "it fails its checksum", "p2", "it is missing", "p3", "it has 100 bytes")
            .entrySet()) {
      String file = sample.file(LakeTable.FEATURES, each.getKey()).toString();
      assertThatThrownBy(
              () ->
                  sample.query(
                      "select sum(mav[1]) from features where subject = '" + each.getKey() + "'"))
          .hasMessageContainingAll(
              file, "subject \"" + each.getKey(), each.getValue(), "repair --yes");
    }
    assertThat(sample.query("select count(*) from current_features where subject = 'sound'"))
        .containsExactly("[80]");
    assertThatThrownBy(() -> sample.dataset("d", Sample.selection(null), Split.By.NONE))
        .isInstanceOf(DamagedFileException.class);
  }

  /** As when an engine that checks nothing has rewritten a damaged file. */
  @Test
  void samplesThatChangeWithinASoundFileAreFound() throws Exception {
    sample.addFrames("p1", "a", 2, 50);
    Change change =
        new Change(lake, LakeTable.FRAMES)
            .drop(Expressions.alwaysTrue(), List.of("sequence"), row -> true);
    for (TableRow row : lake.rows(LakeTable.FRAMES)) {
      TableRow block = FrameRows.structs(row, "blocks").get(0);
      byte[] data = block.bytes("data");
      data[0] ^= 1;
      block.row().setField("data", ByteBuffer.wrap(data));
      change.add(row.row());
    }
    change.commit();

    assertThatThrownBy(() -> sample.frames("p1")).hasMessageContaining("fails its checksum");
    assertThatThrownBy(() -> sample.query("select channels from samples"))
        .hasMessageContaining("fails its checksum");
  }

  @Test
  void upkeepLeavesADamagedFileAloneAndReadsAllInTurn() throws Exception {
    for (String session : List.of("a", "b", "c")) {
      sample.addFrames("p1", session, 3, 50);
    }
    sample.addFrames("p2", "a", 3, 50);
    Path merged = sample.file(LakeTable.FRAMES, "p1");
    Path alone = sample.file(LakeTable.FRAMES, "p2");
    Sample.flip(merged, 300, 0);
    Sample.flip(alone, 300, 0);
    assertThat(DamageSearch.of(lake, DamageSearch.Depth.QUICK)).isEmpty();

    Compaction.run(lake, LakeTable.FRAMES);
    assertThat(lake.plan(LakeTable.FRAMES, Expressions.alwaysTrue())).hasSize(3);
    assertThat(DamageSearch.of(lake, DamageSearch.Depth.QUICK))
        .extracting(Damage::file)
        .containsExactly(merged.toString());
    for (int round = 0; round < 3; round++) {
      Scrub.run(lake, LakeTable.FRAMES, 1);
    }
    assertThat(DamageSearch.of(lake, DamageSearch.Depth.QUICK))
        .extracting(Damage::file)
        .containsExactlyInAnyOrder(merged.toString(), alone.toString());

    // As from a backup.
    Sample.flip(merged, 300, 0);
    Sample.flip(alone, 300, 0);
    upkeep();
    assertThat(files("frames/damaged")).isEmpty();
    assertThat(sample.frames("p1")).hasSize(9);
  }
}
