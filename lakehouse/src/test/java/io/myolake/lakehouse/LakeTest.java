package io.myolake.lakehouse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Gap;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Reception;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.iceberg.Table;
import org.apache.iceberg.types.TypeUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LakeTest {
  private static final Instant START = Instant.parse("2026-03-01T23:59:59Z");
  private static final RecordingId ID =
      new RecordingId("s", "../O'Neil/" + "é".repeat(300), "1", "r");

  @TempDir Path folder;

  private static List<List<Object>> query(Lake lake, String sql) throws Exception {
    List<List<Object>> rows = new ArrayList<>();
    Query.run(lake, sql, rows::add);
    return rows;
  }

  private static Origin at(long offset) {
    return new Origin("log", offset, START);
  }

  private static WindowRow window(long first, Map<String, float[]> values) {
    return new WindowRow(
        ID,
        "emg",
        "id",
        first,
        START.plusSeconds(first),
        START.plusSeconds(first + 1),
        null,
        null,
        null,
        Double.NaN,
        List.of(),
        Map.of(),
        values,
        values,
        null,
        Map.of());
  }

  /** One window and one reject for each offset. */
  private static Commit prepare(Lake lake, long from, long to) {
    LakeWriter writer = new LakeWriter(lake, 2000);
    for (long offset = from; offset < to; offset++) {
      writer.from(at(offset)).window(window(offset, Map.of()));
      writer.from(at(offset)).reject(null, new Reject("here", "why", ByteBuffer.allocate(1)));
    }
    return writer.prepare();
  }

  private static String counts(Lake lake) throws Exception {
    return query(
            lake,
            "select count(*), count(distinct first_sample), (select count(*) from rejects) from features")
        .toString();
  }

  @Test
  void documentsEveryColumnAndPartitionsBySubjectAndDay() throws Exception {
    try (Lake lake = Lake.create(folder)) {
      lake.addFeatures(Map.of("mav", "Mean absolute value"));
      for (LakeTable name : LakeTable.values()) {
        assertThat(TypeUtil.indexById(lake.table(name).schema().asStruct()).values())
            .filteredOn(field -> !Set.of("element", "key", "value").contains(field.name()))
            .allSatisfy(
                field -> assertThat(field.doc()).as(name + "." + field.name()).isNotBlank());
      }
      assertThat(lake.table(LakeTable.FEATURES).spec().fields())
          .extracting(field -> field.name())
          .containsExactly("study", "subject", "start_time_day");
      assertThat(
              query(
                  lake,
                  "select comment from duckdb_columns() where column_name = 'mav' and table_name = 'features'"))
          .containsExactly(List.of("Mean absolute value"));
      assertThat(query(lake, "select count(*) from samples")).containsExactly(List.of(0L));
    }
  }

  @Test
  void aCommitOrAReplayAddsNoRowTwiceEvenAfterSnapshotsExpire() throws Exception {
    try (Lake lake = Lake.create(folder)) {
      Commit first = prepare(lake, 0, 10);
      ByteArrayOutputStream stored = new ByteArrayOutputStream();
      first.write(new DataOutputStream(stored));
      assertThat(counts(lake)).isEqualTo("[[0, 0, 0]]");
      first.publish(lake);
      prepare(lake, 5, 15).publish(lake);
      lake.table(LakeTable.FEATURES).expireSnapshots().expireOlderThan(Long.MAX_VALUE).commit();
      Commit.read(new DataInputStream(new ByteArrayInputStream(stored.toByteArray())))
          .publish(lake);
      assertThat(counts(lake)).isEqualTo("[[15, 15, 15]]");
    }
  }

  @Test
  void refusesACommitThatOverlapsAnothers() throws Exception {
    try (Lake lake = Lake.create(folder)) {
      Commit slow = prepare(lake, 0, 10);
      prepare(lake, 0, 5).publish(lake);
      assertThatThrownBy(() -> slow.publish(lake))
          .hasMessage(
              "Cannot commit to myolake.myolake.rejects: another job has stored offset 0 of log."
                  + " Stop all but one, and start that with up --from lake");
      assertThat(counts(lake)).isEqualTo("[[5, 5, 5]]");
    }
  }

  @Test
  void aNewFeatureIsNullInOlderRowsAndNanIsNull() throws Exception {
    try (Lake lake = Lake.create(folder)) {
      prepare(lake, 0, 1).publish(lake);
      lake.addFeatures(Map.of("mnf", "Mean frequency"));
      LakeWriter writer = new LakeWriter(lake, 1 << 20);
      writer.from(at(1)).window(window(1, Map.of("mnf", new float[] {1.5f, Float.NaN})));
      writer.prepare().publish(lake);
      assertThat(query(lake, "select mnf, mnf_corrected from features order by first_sample"))
          .hasToString("[[null, null], [[1.5, null], [1.5, null]]]");
    }
  }

  @ParameterizedTest
  @EnumSource(SampleType.class)
  void samplesReadBackExactly(SampleType type) throws Exception {
    double top =
        type.toString().startsWith("int")
            ? Math.pow(2, 8 * type.bytes() - 1)
            : type == SampleType.FLOAT32 ? 0.1f : 0.1;
    Samples counts = Samples.pack(type, new double[][] {{-top, top - 1, -1, 0}, {1, 2, 3, 4}}, 4);
    StreamInfo stream =
        new StreamInfo("emg", Modality.EMG, Layout.NONE, 3, null, StreamInfo.numbered(2), Map.of());
    Block block =
        new Block(
            stream,
            10,
            new Samples(type, 2, 4, counts.data(), List.of(1.0, 0.1), List.of(0.0, 7.0)),
            List.of(new Gap(12, 1, 1), new Gap(13, 1, null)),
            List.of(new Mark(Mark.LABEL, "fist", 11, 2)),
            new SampleClock(0, START, 3),
            new Reception(START, 1L, -50f, 1, 0));
    try (Lake lake = Lake.create(folder)) {
      LakeWriter writer = new LakeWriter(lake, 1 << 20);
      writer
          .from(at(0))
          .frame(
              new Frame(Recording.of(ID, START), 0, 0, true, List.of(block), List.of()), at(0), 0);
      writer.prepare().publish(lake);
      List<List<Object>> expected = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        int at = i;
        List<Double> values =
            Arrays.stream(block.values())
                .map(channel -> Double.isNaN(channel[at]) ? null : (Double) channel[at])
                .toList();
        expected.add(
            Arrays.asList(
                ID.subject(),
                10L + i,
                block.clock().timeOf(10 + i).toString(),
                i == 1 || i == 2 ? "fist" : null,
                values));
      }
      assertThat(
              query(
                  lake,
                  "select subject, sample, time, label, channels from samples order by sample"))
          .isEqualTo(expected);
    }
  }

  @Test
  void worksInAnyFolderAndAfterAMove() throws Exception {
    Path odd = folder.resolve("it's [a] *?#%20 é/warehouse/myolake/x");
    try (Lake lake = Lake.create(odd)) {
      prepare(lake, 0, 2).publish(lake);
      assertThat(counts(lake)).isEqualTo("[[2, 2, 2]]");
    }
    try (Lake lake = Lake.open(Files.move(odd, folder.resolve("moved")))) {
      prepare(lake, 2, 3).publish(lake);
      assertThat(counts(lake)).isEqualTo("[[3, 3, 3]]");
    }
    assertThat(odd).doesNotExist();
  }

  @Test
  void refusesATableOfALaterVersion() throws Exception {
    try (Lake lake = Lake.create(folder)) {
      Table table = lake.table(LakeTable.FRAMES);
      table.updateProperties().set("myolake.version", "2").commit();
      assertThatThrownBy(() -> lake.table(LakeTable.FRAMES))
          .hasMessage(
              "Cannot open table frames of version 2: this Myolake reads up to version 1. Upgrade it");
    }
  }
}
