package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Harmonics of the mains and a heartbeat, in made-up files whose clean signal is known. */
@Tag("slow")
@Timeout(180)
class NoiseTest {
  private static final Path FILES = Call.ROOT.resolve("cli/src/test/resources/artefacts");
  @TempDir Path folder;

  private List<String> sql(String query) {
    return Call.sql(folder.resolve("home"), query);
  }

  /** The share of each channel's windows with a flag, once there has been time to see it. */
  private List<String> flagged(String flag) {
    return sql(
        "select recording, c, round(avg(coalesce(list_contains(channel_flags['"
            + flag
            + "'], c), false)::int), 1) as share from current_features, range(1, 4) t(c) where first_sample > 6000 group by all having share > 0 order by all");
  }

  @Test
  void theyAreNamedAndOneFlagRemovesThem() throws IOException {
    Path manifest =
        Files.writeString(
            folder.resolve("m.csv"),
            "file,recording,subject,session,rate\n%s/hum.csv.gz,hum,a,1,2000\n%1$s/trunk-clean.csv.gz,clean,b,1,1000\n%1$s/trunk-heartbeat.csv.gz,heart,c,1,1000\n"
                .formatted(FILES));
    assertThat(
            Call.of("run", "--manifest", manifest, "--home", folder.resolve("home"))
                .succeeds()
                .err())
        .contains("harmonics_only", "--remove harmonics", "--remove heartbeat");
    assertThat(flagged("hum")).containsExactly("hum,2,1.0", "hum,3,1.0");
    assertThat(flagged("heartbeat")).containsExactly("heart,1,1.0");
    assertThat(flagged("motion")).isEmpty();
    assertThat(sql("select mains_share > 0.7 from quality where channel_name = 'harmonics_only'"))
        .containsExactly("true");
    String rms =
        "select avg(rms[%d]) from current_features where recording = '%s' and first_sample > 6000";
    double trunk = Double.parseDouble(sql(rms.formatted(1, "clean")).get(0));
    double arm = Double.parseDouble(sql(rms.formatted(1, "hum")).get(0));

    Call.of(
            "reprocess",
            "--subject",
            "a",
            "--remove",
            "harmonics",
            "--mains",
            60,
            "--home",
            folder.resolve("home"))
        .succeeds();
    Call.of(
            "reprocess",
            "--subject",
            "c",
            "--remove",
            "heartbeat",
            "--home",
            folder.resolve("home"))
        .succeeds();
    assertThat(Double.parseDouble(sql(rms.formatted(1, "heart")).get(0)))
        .isCloseTo(trunk, withinPercentage(15));
    assertThat(Double.parseDouble(sql(rms.formatted(2, "hum")).get(0)))
        .isCloseTo(arm, withinPercentage(10));
    assertThat(Stream.of("hum", "heartbeat", "motion").flatMap(flag -> flagged(flag).stream()))
        .isEmpty();
  }
}
