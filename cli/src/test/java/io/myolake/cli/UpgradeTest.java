package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What an earlier Myolake has stored must open whole, and its open recording must go on as if
 * nothing had happened.
 */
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
    // give the same.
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
                        Double.parseDouble(other.split(",")[column]), withinPercentage(0.01));
              }
            });
  }
}
