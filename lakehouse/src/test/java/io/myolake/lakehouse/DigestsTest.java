package io.myolake.lakehouse;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.lakehouse.sql.Digests;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Compaction;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DigestsTest {
  private static final Digests.Digest COUNTS =
      new Digests.Digest(
          "counts",
          LakeTable.LATE_FRAMES,
          "select file, subject, count(*) as frames from source group by all");

  @TempDir Path folder;

  private static void add(Change change, String subject, long sequence) {
    change
        .row("study", subject)
        .with("session", "1")
        .with("recording", "r")
        .with("sequence", sequence)
        .with("last", false)
        .add();
  }

  private static String totals(Digests digests) throws Exception {
    List<Object> values = new ArrayList<>();
    digests.stream("select count(distinct subject), sum(frames) from counts", values::addAll);
    return values.toString();
  }

  @Test
  void eachFileCountsOnceUntilItIsMergedOrDropped() throws Exception {
    try (Lake lake = Lake.create(folder);
        Digests digests = new Digests()) {
      long over = System.nanoTime();
      assertThat(digests.update(lake, COUNTS, null, over)).isZero();
      assertThat(totals(digests)).isEqualTo("[0, null]");

      Change many = new Change(lake, LakeTable.LATE_FRAMES);
      IntStream.range(0, 120).forEach(subject -> add(many, "p" + subject, 0));
      many.commit();
      assertThat(digests.update(lake, COUNTS, null, over)).isEqualTo(20);
      Change more = new Change(lake, LakeTable.LATE_FRAMES);
      add(more, "p0", 1);
      more.commit();
      assertThat(digests.update(lake, COUNTS, null, over)).isZero();
      assertThat(totals(digests)).isEqualTo("[120, 121]");

      Compaction.run(lake, LakeTable.LATE_FRAMES);
      digests.update(lake, COUNTS, null, over);
      assertThat(totals(digests)).isEqualTo("[120, 121]");

      new Change(lake, LakeTable.LATE_FRAMES)
          .drop(new Subject("study", "p0").rows(), List.of("subject"), row -> true)
          .commit();
      digests.update(lake, COUNTS, null, over);
      assertThat(totals(digests)).isEqualTo("[119, 119]");
    }
  }
}
