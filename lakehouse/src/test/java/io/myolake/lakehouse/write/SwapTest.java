package io.myolake.lakehouse.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Sample;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Upkeep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SwapTest {
  private static final String COUNTS =
      "select (select count(*) from features), (select count(*) from totals), (select count(*) from recordings)";

  @TempDir Path folder;

  private static Swap dropping(Lake lake, String session) throws IOException {
    Swap swap = new Swap();
    for (LakeTable table : List.of(LakeTable.RECORDINGS, LakeTable.FEATURES, LakeTable.TOTALS)) {
      swap.add(
          new Change(lake, table)
              .drop(
                  new Subject("default", "p1").rows(),
                  List.of("session"),
                  row -> row.text("session").equals(session)));
    }
    return swap;
  }

  @Test
  void readersSeeAllOfOneThatWasInterruptedBetweenTwoTables() throws Exception {
    try (Lake lake = Lake.create(folder)) {
      Sample sample = new Sample(lake);
      sample.add("p1", "a", 0);
      sample.add("p1", "b", 0);
      Upkeep.run(lake, Duration.ZERO, Duration.ZERO);
      Swap swap = dropping(lake, "a");
      assertThat(sample.query(COUNTS)).containsExactly("[160, 2, 2]");

      swap.begin(lake);
      Path features = folder.resolve("warehouse/myolake/features");
      Path aside = Files.move(features, folder.resolve("aside"));
      assertThatThrownBy(() -> Swap.finish(lake)).hasMessageContaining("features");
      Files.move(aside, features);
      assertThat(lake.rows(LakeTable.TOTALS)).hasSize(1);
      assertThat(lake.rows(LakeTable.RECORDINGS)).hasSize(2);

      assertThat(sample.query(COUNTS)).containsExactly("[80, 1, 1]");
      sample.add("p1", "c", 0);
      assertThat(sample.query(COUNTS)).containsExactly("[160, 2, 2]");
      Upkeep.run(lake, Duration.ZERO, Duration.ZERO);
      assertThat(sample.query(COUNTS)).containsExactly("[160, 2, 2]");
      assertThat(lake.rows(LakeTable.RECORDINGS))
          .extracting(row -> row.text("session"))
          .containsExactlyInAnyOrder("b", "c");
    }
  }

  @Test
  void itChangesNothingIfItsFilesWereRewrittenMeanwhile() throws Exception {
    try (Lake lake = Lake.create(folder)) {
      Sample sample = new Sample(lake);
      sample.add("p1", "a", 0);
      sample.add("p1", "b", 0);
      Swap swap = dropping(lake, "a");
      Compaction.run(lake, LakeTable.TOTALS);

      assertThatThrownBy(() -> swap.publish(lake))
          .hasMessageContaining("another program has rewritten them");
      assertThat(sample.query(COUNTS)).containsExactly("[160, 2, 2]");
    }
  }
}
