package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.benchmarks.faults.Campaign;
import io.myolake.benchmarks.faults.LostAnswers;
import io.myolake.benchmarks.faults.Postgresql;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.upkeep.Upkeep;
import io.myolake.lakehouse.write.Recipes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A short round of the campaign that benchmarks/run faults runs in full. */
@Tag("slow")
@Timeout(900)
class CampaignTest {
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @BeforeEach
  void needsItsPrograms() {
    Needs.met(
        Postgresql.programs().isPresent() && Needs.onPath("prlimit").isPresent(),
        "PostgreSQL and prlimit");
  }

  @Test
  void aRoundEndsAsAnUndisturbedRunDoes() throws Exception {
    Campaign campaign =
        new Campaign(
            folder,
            new Campaign.Launcher() {
              @Override
              public Process start(Path log, List<String> args) throws IOException {
                return Call.start(log, args.toArray());
              }

              @Override
              public int run(Path log, List<String> args) throws IOException {
                Call call = Call.of(args.toArray());
                Files.writeString(log, call.out() + call.err());
                return call.status();
              }
            });
    assertThat(campaign.round(1, 5).faults()).hasSize(5);
  }

  @Test
  void upkeepLeavesATableWholeWhenPostgresqlLosesEveryAnswer() throws Exception {
    try (Postgresql database = new Postgresql(folder.resolve("postgresql.log"), "secret");
        LostAnswers answers = new LostAnswers(database.port())) {
      LakeAddress address =
          LakeAddress.of(
              folder,
              Map.of(
                  "uri",
                  Postgresql.uri(answers.port()),
                  "jdbc.user",
                  "myolake",
                  "jdbc.password",
                  "secret"));
      try (Lake lake = Lake.create(address)) {
        Recipes.add(lake, "first", "{}");
        Recipes.add(lake, "second", "{}");
        answers.lose();
        Upkeep.run(lake, Duration.ZERO, Duration.ZERO);
        Recipes.add(lake, "third", "{}");
        Upkeep.run(lake, Duration.ZERO, Duration.ZERO);
      }

      assertThat(answers.count()).isGreaterThanOrEqualTo(5);
      try (Lake lake = Lake.open(address)) {
        assertThat(lake.rows(LakeTable.RECIPES))
            .extracting(row -> row.text("recipe"))
            .containsExactlyInAnyOrder("first", "second", "third");
        assertThat(DamageSearch.of(lake, DamageSearch.Depth.DEEP)).isEmpty();
      }
    }
  }
}
