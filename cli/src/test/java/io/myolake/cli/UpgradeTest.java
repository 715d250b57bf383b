package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.RecordingId;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What an earlier Myolake has stored must open whole, and its open recording must go on as if
 * nothing had happened.
 */
@Tag("slow")
@Timeout(240)
class UpgradeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = "home-1.zip")
  void goesOnFromAStoredHome(String fixture) throws Exception {
    Path home = Fixture.unzip(fixture, folder.resolve("home"));
    Path second = Fixture.day(folder, 2);
    Frame frame = FrameCodec.decode(Files.readAllBytes(home.resolve("frame")));
    assertThat(frame.recording().id()).isEqualTo(Fixture.OPEN);
    assertThat(Load.assertSamples(second, List.of(frame))).isPositive();
    assertThat(Call.sql(home, "select session from totals")).containsExactly("day1");

    assertThat(Call.of("agent", "--drain", "--step", "200ms", "--home", home).succeeds().err())
        .doesNotContain("has no state");

    Subject subject = Subject.of(Fixture.OPEN);
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      assertThat(
              Load.assertSamples(Fixture.day(folder, 1), Undisturbed.frames(lake, subject, "day1")))
          .isEqualTo(Fixture.SAMPLES);
      assertThat(Load.assertSamples(second, Undisturbed.frames(lake, subject, "day2")))
          .isEqualTo(Fixture.SAMPLES);
    }
    assertThat(
            Call.sql(home, "select count(*), avg((raw_class = label)::int) > 0.1 from predictions"))
        .containsExactly("200,true");
    assertThat(Call.of("verify", "--home", home).succeeds().out())
        .contains("of 2 recordings", "nothing is missing");
    assertThat(Call.of("enrol", "--home", home).succeeds().out()).contains("band");
    Call.of(
            "dataset",
            "export",
            "first",
            "--format",
            "csv",
            "--out",
            folder.resolve("first"),
            "--home",
            home)
        .succeeds();

    // The filters' and the correction's state has come through the savepoint, if the frames alone
    // give the same. The method of correction is a later one, so those values are only near.
    String features =
        "select session, first_sample, list_sum(mav), mav_corrected[1] from features order by session, first_sample";
    List<String> resumed = Call.sql(home, features);
    Call.of("reprocess", "--home", home).succeeds();
    List<String> anew = Call.sql(home, features);
    assertThat(resumed)
        .hasSize(400)
        .zipSatisfy(
            anew,
            (one, other) -> {
              for (int column = 1; column < 4; column++) {
                assertThat(Double.parseDouble(one.split(",")[column]))
                    .isCloseTo(
                        Double.parseDouble(other.split(",")[column]),
                        withinPercentage(column < 3 ? 0.01 : 10));
              }
            });
  }

  @Test
  void aHomeOfTheReleaseOpensWholeAndALaterSessionIsCorrectedAndPredicted() throws Exception {
    Path home = Fixture.unzip("home-0.1.0.zip", folder.resolve("home"));
    List<String> tables = Files.readAllLines(home.resolve(ReleasedHome.TABLES));
    assertThat(tables).hasSize(28);
    for (String table : tables) {
      assertThat(ReleasedHome.digest(home, table.split("\t")[0])).isEqualTo(table);
    }

    assertThat(Call.sql(home, "select distinct method_version, labels from corrections"))
        .as("later columns are null, before anything has changed the tables")
        .containsExactly(",");
    // The broker and the spool hold frames as the released agent made them.
    Path later = ReleasedHome.day(folder, 4);
    RecordingId id = new RecordingId("default", "p2", "day4", "live");
    Spools.fill(home.resolve("spool"), later, ReleasedHome.RATE, id, ReleasedHome.start(4));
    assertThat(Call.of("agent", "--drain", "--step", "200ms", "--home", home).succeeds().err())
        .doesNotContain("has no state");

    assertThat(Call.sql(home, "from rejects")).isEmpty();
    assertThat(
            Call.sql(
                home,
                "select array_to_string(channels::int[], ',') || ',' || label from samples"
                    + " where subject = 'p1' and session = 'day3' order by sample"))
        .map(row -> row.replaceAll("[\"']", ""))
        .isEqualTo(Files.readAllLines(ReleasedHome.day(folder, 3)).stream().skip(1).toList());
    String windows =
        "select first_sample, flags, mav, mdf from features where session = 'day3' and subject = '%s' order by 1";
    assertThat(Call.sql(home, windows.formatted("p1")))
        .as("filters that go on from the savepoint give what the release gave without a stop")
        .hasSize(ReleasedHome.WINDOWS)
        .isEqualTo(Call.sql(home, windows.formatted("p2")));

    String sessions = " where (subject, session) in (('p1', 'day3'), ('p2', 'day4'))";
    assertThat(
            Call.sql(
                home,
                "select distinct subject, reference_session from corrections"
                    + sessions
                    + " order by 1"))
        .as("the named references, the second through a handover that was still waiting")
        .containsExactly("p1,day2", "p2,day3");
    assertThat(
            Call.sql(
                home,
                "select subject, name, count(*), avg((raw_class = label)::int) filter (first_sample > 4000) > 0.9"
                    + " from predictions"
                    + sessions
                    + " group by all order by all"))
        .as("on a turned band, only a model of corrected features is right")
        .containsExactly(
            "p1,corrected,160,true",
            "p1,force,160,",
            "p1,plain,160,false",
            "p2,corrected,160,true",
            "p2,plain,160,false");
    assertThat(Call.of("verify", "--home", home).succeeds().out())
        .contains("of 6 recordings", "nothing is missing");
    assertThat(ReleasedHome.export(home, folder.resolve("export")))
        .isEqualTo(Files.readString(home.resolve(ReleasedHome.EXPORT)));
    assertThat(Call.of("model", "list", "--format", "csv", "--home", home).out().lines().skip(1))
        .allMatch(
            line ->
                line.startsWith("corrected,") == line.contains("trained under an older method"));
    assertThat(Call.of("reprocess", "--stale", "--dry-run", "--home", home).out())
        .contains("an older version of the method");
  }
}
