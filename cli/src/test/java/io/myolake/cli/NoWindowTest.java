package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first pass, which run and inspect share, warns of a file that will have no features. */
class NoWindowTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "39 | 1000 | 1,1 | takes 40 samples, and it has 39",
        "40 | 1000 | 1,1 |",
        "400 | 40 | NaN,NaN | takes 40 samples, and each has a missing or extreme one",
        "400 | 40 | 3.4e38,1e308 | takes 40 samples, and each has a missing or extreme one",
        "400 | 40 | NaN,1 |",
        "400 | 50 | NaN,NaN |"
      })
  void warnsOnlyIfNoChannelFillsAWindow(int rows, int every, String fault, String reason)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.csv"),
            IntStream.rangeClosed(1, rows)
                .mapToObj(i -> (i % every == 0 ? fault : i % 7 + "," + i % 5) + "\n")
                .collect(Collectors.joining("", "a,b\n", "")));
    String err = Call.of("inspect", file, "--rate", 200, "--home", folder).succeeds().err();
    if (reason == null) {
      assertThat(err).doesNotContain("no window");
    } else {
      assertThat(err).contains("a.csv gives no window of features: a window of emg " + reason);
    }
  }
}
