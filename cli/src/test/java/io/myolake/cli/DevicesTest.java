package io.myolake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.agent.profile.Profile;
import io.myolake.schemas.Modality;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Devices with several streams, from the simulator to the tables. */
@Tag("slow")
@Timeout(300)
class DevicesTest {
  @TempDir Path folder;

  private Path simulate(String name, Object... flags) {
    Call.of(Stream.concat(Stream.of("simulate", folder.resolve(name)), Stream.of(flags)).toArray())
        .succeeds();
    return folder.resolve(name);
  }

  @Test
  void aMatrixWithFaultsGivesFeaturesQualityGapsAndContractions() {
    Path home = folder.resolve("home");
    Path matrix = simulate("m", "--profile", "matrix", "--length", "24s", "--with", "faults");
    assertThat(Call.of("run", matrix, "--home", home, "--features", "hjorth,sampen").err())
        .contains("stream fmg: Invalid feature sampen", "--features emg=tdar");
    Call.of("run", matrix, "--home", home, "--features", "emg=htd,ar,rmsphasor").succeeds();

    assertThat(
            Call.sql(
                home,
                "select stream, first_sample / rate, samples / rate, g.channels[1], len(g.channels) from gaps g join streams using (stream) where modality like '%mg' order by all"))
        .containsExactly(
            "emg,6.0,0.2,,",
            "emg,12.0,12.0,3,1",
            "fmg,6.0,0.2,,",
            "fmg,12.0,12.0,85,42",
            "mmg,6.0,0.2,,",
            "mmg,12.0,12.0,3,1");
    assertThat(
            Call.sql(
                home,
                "select stream, module, flags[1], count(*) from quality where flags != [] group by all order by all"))
        .containsExactly("emg,3,gap,1", "emg,6,lead-off,1", "fmg,3,gap,42", "mmg,3,gap,1");
    assertThat(
            Call.sql(
                home,
                "select distinct channel_flags['gap'], list_count(mav), len(ar), list_count(ar), len(rmsphasor) from features where stream = 'emg' and first_sample > 24000"))
        .containsExactly("[3],31,128,124,992");
    assertThat(
            Call.sql(
                home,
                "select c.label, modalities[1:2], abs(onset_sample / 2000 - onset_s) < 0.06 from contractions c join read_csv('"
                    + matrix.resolve("truth.csv")
                    + "') on abs(offset_sample / 2000 - offset_s) < 0.4 and detail = c.label order by onset_sample"))
        .containsExactly(
            Stream.of("fist", "open", "flex", "extend")
                .map(label -> label + ",\"[\"\"emg\"\",\"\"fmg\"\"]\",true")
                .toArray(String[]::new));

    String matches =
        "select count(*), count(fmg_mean), count(*) filter (a.emg_mav is distinct from e.mav or (a.fmg_mean is distinct from f.mean)) from %s a join features e using (stream, first_sample) left join features f on f.stream = 'fmg' and f.first_sample = a.first_sample / 100 + %d";
    assertThat(Call.sql(home, matches.formatted("aligned", 0))).containsExactly("470,470,0");
    assertThat(Call.sql(home, matches.formatted("aligned(100)", 2))).containsExactly("470,466,0");
    assertThat(
            Call.sql(
                home,
                "select round(temperature_mean[1]), round(elevation), len(mmg_rms_corrected), emg_flags from aligned where first_sample = 9800"))
        .containsExactly("28.0,5.0,32,[]");
  }

  @Test
  void cuesLabelACalibrationOrSayWhyTheyCannot() {
    Path home = folder.resolve("home");
    Path node =
        simulate(
            "n",
            "--profile",
            "emg-impedance",
            "--length",
            "24s",
            "--without",
            "labels",
            "--with",
            "artefacts");

    Call miscounted = Call.of("run", node, "--home", home, "--cues", "a,b,c");
    assertThat(miscounted.status()).isEqualTo(2);
    assertThat(miscounted.err()).containsPattern("it has 3 cues but \\d contractions, at 3.0-");
    assertThat(home).doesNotExist();

    Call.of("run", node, "--home", home, "--recipe", "ngo", "--cues", "a,b,c,a").succeeds();
    assertThat(
            Call.sql(
                home,
                "select string_agg(label, '' order by onset_sample) from contractions where modalities = ['emg', 'eim']"))
        .containsExactly("abca");
    assertThat(
            Call.sql(
                home,
                "select label, median(change[1]) < -0.9, any_value(excitation_hz) from features where stream = 'eim' group by all order by all"))
        .containsExactly(
            "a,true,50000.0", "b,true,50000.0", "c,true,50000.0", "rest,false,50000.0");
    assertThat(Call.sql(home, "select attributes['labels'] from recordings"))
        .containsExactly("detected");
  }

  @Test
  void whatRecipeAndProfilePrintCanBeGivenBack() throws IOException {
    String text =
        Call.of("recipe", "--recipe", "benatti", "--mains", 60, "--window", "fmg=1s")
            .succeeds()
            .out();
    Path recipe = Files.writeString(folder.resolve("r.yaml"), text);
    Path profile =
        Files.writeString(folder.resolve("p.yaml"), Call.of("profile", "myo").succeeds().out());

    assertThat(text)
        .startsWith("# Benatti 2015")
        .contains("mains: 60", "  fmg:\n    window: 1s")
        .endsWith(Call.of("recipe", "--recipe", recipe).succeeds().out());
    assertThat(
            Call.of(
                    "inspect",
                    simulate("m", "--profile", profile, "--length", "1s"),
                    "--recipe",
                    recipe)
                .succeeds()
                .out())
        .contains("gyro: gyro at 50 Hz, in deg/s");
    assertThat(
            Call.of("inspect", simulate("a, b", "--profile", "band", "--length", "1s"))
                .succeeds()
                .out())
        .as("the recording is named for its folder")
        .startsWith("a, b\n");
    assertThat(Call.of("profile").out().lines()).hasSameSizeAs(Profile.NAMES);
    assertThat(Call.of("simulate", folder, "--profile", "myo").err()).contains("it is not empty");
  }

  @Test
  void theReferenceInTheDocsIsTheGeneratedOne() {
    assertThat(Call.ROOT.resolve("docs/reference.md"))
        .as("run ./myolake reference > docs/reference.md")
        .content(UTF_8)
        .isEqualToNormalizingNewlines(Call.of("reference").succeeds().out());
    assertThat(Recipe.MODALITIES)
        .isEqualTo(Arrays.stream(Modality.values()).map(Modality::toString).toList());
  }
}
