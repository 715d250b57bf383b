package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrongCallTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--mains 50 | Missing rate: give the samples a second with --rate",
        "--rate fast | Invalid rate \"fast\"",
        "--rate 200 --windw 1s | Possible solutions: --window",
        "--rate 200 --features mva | Unknown feature \"mva\": did you mean \"mav\"?",
        "--rate 200 --window 3ms | Invalid window 3ms: shorter than 2 samples at 200 Hz",
        "--rate 30 | Invalid band-pass low 20 Hz: must be below half the rate of 30 Hz",
        "--rate 200 --label-column 9 | Unknown label column \"9\": give a number from 1 to 3, or one of a, b, label",
        "--rate 200 --modality eeg | Unknown modality \"eeg\"",
        "--rate 200 --manifest m.csv | Give either files and folders, or --manifest",
        "--rate 200 --recipe RECIPE | recipe.yaml: Unknown recipe key \"stpe\": did you mean \"step\"?"
      })
  void saysWhatToChangeAndStoresNothing(String flags, String message) throws IOException {
    Path recipe = Files.writeString(folder.resolve("recipe.yaml"), "stpe: 10ms\n");
    List<Object> args =
        new ArrayList<>(
            List.of(
                "run",
                Call.recording(folder.resolve("a.csv"), 100, 1),
                "--home",
                folder.resolve("home")));
    Stream.of(flags.split(" ")).forEach(word -> args.add(word.equals("RECIPE") ? recipe : word));
    Call call = Call.of(args.toArray());
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains(message).doesNotContain("Exception");
    assertThat(call.out()).isEmpty();
    assertThat(folder.resolve("home")).doesNotExist();
  }

  @Test
  void showsAStackTraceOnlyWhenVerbose() {
    assertThat(Call.of("sql", "select 1", "--home", folder).err())
        .endsWith("it has no tables. Fill it with run or demo, or name another with --home\n");
    assertThat(Call.of("sql", "select 1", "--home", folder, "--verbose").err())
        .contains("\tat io.myolake.cli.internal.analysis.SqlCommand");
  }

  @Test
  void leavesAloneAFolderThatIsNotItsHome() throws IOException {
    Files.createDirectory(folder.resolve("state"));
    assertThat(Call.of("demo", "--home", folder).err())
        .contains("it has a state that is not Myolake's");
    Files.writeString(folder.resolve("myolake.version"), "2\n");
    assertThat(Call.of("demo", "--home", folder).err())
        .contains("of version 2: this Myolake reads up to version 1");
  }

  @Test
  void inspectShowsAFileAndStoresNothing() throws IOException {
    Path file =
        Files.writeString(folder.resolve("a.csv"), "time,x (mV),y (mV)\n0,1.5,-2\n0.001,3,4\n");
    assertThat(
            Call.of(
                    "inspect",
                    "--reference",
                    file,
                    "--format",
                    "json",
                    "--home",
                    folder.resolve("home"))
                .succeeds()
                .out())
        .contains(
            "\"streams\":[{\"name\":\"emg\",\"modality\":\"emg\",\"rate\":1000.0,\"unit\":\"mV\",\"channels\":[\"x (mV)\",\"y (mV)\"],\"samples\":2,\"missing\":0,\"first\":[1.5,-2.0]");
    assertThat(Call.of("inspect", file).succeeds().out())
        .contains("emg at 1000 Hz, in mV", "first     1.5, -2\n");
    assertThat(folder.resolve("home")).doesNotExist();
  }
}
