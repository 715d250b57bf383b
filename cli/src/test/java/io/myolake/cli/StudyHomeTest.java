package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.agent.file.FileInputs;
import io.myolake.agent.file.Key;
import io.myolake.cli.ingest.Erasure;
import io.myolake.cli.ingest.Home;
import io.myolake.cli.ingest.Ingest;
import io.myolake.cli.ingest.Intake;
import io.myolake.cli.ingest.Notice;
import io.myolake.cli.ingest.Tables;
import io.myolake.cli.output.Console;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.write.Change;
import io.myolake.runtime.Maintenance;
import io.myolake.runtime.RunResult;
import io.myolake.runtime.StudyHome;
import io.myolake.settings.Settings;
import io.myolake.signal.recipe.Recipe;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.iceberg.expressions.Expressions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The Java API, and the released classes that pass their calls on to it. */
@Tag("slow")
@Timeout(180)
class StudyHomeTest {
  private static final String ROWS =
      "select subject, count(*), sum(hash(f::varchar)) from features f group by all order by all";

  @TempDir Path folder;

  @Test
  void subjectsWhoShareFilesAreReprocessedAndWithdrawnEachOnTheirOwn() throws Exception {
    List<String> heard = new CopyOnWriteArrayList<>();
    StudyHome home = StudyHome.open(folder.resolve("home"), Settings.NONE).reportingTo(heard::add);
    Path file = Call.recording(folder.resolve("a.csv"), 1000, 1);
    assertThatThrownBy(() -> home.run(file, Map.of(), Recipe.defaults()))
        .hasMessageContaining("Missing rate");
    assertThat(heard).singleElement().asString().startsWith("error: ");
    for (String subject : List.of("a", "b", "c")) {
      assertThat(home.run(file, Map.of(Key.SUBJECT, subject, Key.RATE, "200"), Recipe.defaults()))
          .isEqualTo(new RunResult(1, 0, 0, 1000, 97, 0));
    }
    List<List<Object>> before = home.query(ROWS).rows();
    try (Lake lake = Lake.open(folder.resolve("home/lake"))) {
      for (LakeTable table : List.of(LakeTable.FRAMES, LakeTable.FEATURES, LakeTable.TOTALS)) {
        lake.table(table).updateSpec().removeField("subject").commit();
        Change change =
            new Change(lake, table).drop(Expressions.alwaysTrue(), List.of(), row -> true);
        lake.rows(table).forEach(row -> change.add(row.row()));
        change.commit();
        assertThat(lake.plan(table, Expressions.alwaysTrue())).hasSize(1);
      }
    }

    assertThat(home.reprocess().of(List.of(), List.of("a", "b"), List.of()).run().reprocessed())
        .hasSize(2);
    assertThat(home.query(ROWS).rows()).hasSize(3).isEqualTo(before);
    assertThat(home.withdraw(new Subject("default", "a")).rows()).containsEntry("frames", 1L);

    assertThat(home.query(ROWS).rows()).isEqualTo(before.subList(1, 3));
    assertThat(home.maintenance().verify("", "", Maintenance.Depth.DEEP).findings()).isEmpty();
    assertThat(home.status().rows()).containsEntry("frames", 2L);
  }

  @Test
  @SuppressWarnings("deprecation")
  void aProgramForTheFirstReleaseStillStoresARecording() throws Exception {
    Home home = new Home(folder, Settings.NONE);
    Console console = Console.plain(new PrintWriter(Writer.nullWriter()));
    Intake intake = new Intake(console, Recipe.defaults());
    intake.survey(
        new FileInputs(Map.of(Key.RATE, "200"), null, console::warn, intake::fail)
            .at(Call.recording(folder.resolve("a.csv"), 1000, 1)));

    assertThat(Ingest.run(home, Recipe.defaults(), intake.surveys(), console))
        .isEqualTo(new Ingest.Outcome(1, 0, 0, 1000, 97, 0));
    assertThat(Notice.find(home)).isEmpty();
    try (Tables tables = Tables.read(home)) {
      assertThat(Erasure.plan(home, tables.lake(), new Subject("default", "unknown")).rows())
          .containsEntry("features", 97L);
    }
  }
}
