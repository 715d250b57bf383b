package io.myolake.agent.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Survey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Made-up files of the kinds that labs have. cases.csv has the right reading of each. */
class FieldFilesTest {
  static final Path FOLDER =
      Path.of(System.getProperty("myolake.root"), "ingest-agent/src/test/resources/field");

  static Stream<List<String>> cases() throws IOException {
    return Files.readAllLines(FOLDER.resolve("cases.csv")).stream()
        .skip(1)
        .map(line -> List.of(line.split(",", -1)).subList(0, 10));
  }

  static Map<Key, String> flags(String words) {
    return Pattern.compile("(--[a-z-]+) ([^-]\\S*)")
        .matcher(words)
        .results()
        .collect(
            Collectors.toMap(
                flag ->
                    Stream.of(Key.values())
                        .filter(key -> key.flag().equals(flag.group(1)))
                        .findFirst()
                        .orElseThrow(),
                flag -> flag.group(2)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void isReadRightOrItsDoubtIsNamed(List<String> row) throws IOException {
    Read read;
    try {
      read = Read.of(FOLDER.resolve(row.get(0)), flags(row.get(1)));
    } catch (InputException e) {
      assertThat(row.get(9)).as(e.getMessage()).isNotEmpty();
      assertThat(e.getMessage().replace(row.get(0), "")).containsIgnoringCase(row.get(9));
      return;
    }
    if (!row.get(9).isEmpty()
        && read.warnings().stream().anyMatch(warning -> warning.contains(row.get(9)))) {
      return;
    }
    Survey.StreamFacts emg = read.survey().streams().get(0);
    List<Object> found =
        List.of(
            emg.stream().channels().size(),
            emg.stream().rate(),
            emg.samples(),
            emg.first().get(0),
            String.valueOf(emg.stream().unit()),
            emg.labels().isEmpty() ? "none" : String.join(" ", emg.labels()),
            emg.missing());
    for (int i = 0; i < found.size(); i++) {
      String wanted = row.get(2 + i);
      if (!wanted.isEmpty() && found.get(i) instanceof Double number) {
        assertThat(number).isCloseTo(Double.parseDouble(wanted), withinPercentage(0.1));
      } else if (!wanted.isEmpty()) {
        assertThat(found.get(i)).hasToString(wanted);
      }
    }
    assertThat(read.rejects()).isEmpty();
  }

  @Test
  void aWavFileKeepsItsCounts(@TempDir Path folder) throws IOException {
    Read read = Read.of(Files.write(folder.resolve("a.wav"), Specimens.wav()), Map.of());
    assertThat(read.streams()).containsExactly("emg 2000 null [ch1, ch2] 100+0");
    assertThat(read.channel(0)).startsWith(-50, -49).endsWith(49);
  }

  @Test
  void anEmptyLastChannelDoesNotShiftTheOthers(@TempDir Path folder) throws IOException {
    String text =
        Files.readString(FOLDER.resolve("qualisys_a.tsv"))
            .replaceAll("(?m)^(\\d+\t\\S+\t\\S+\t)\\S+", "$1");

    assertThat(Read.of(Files.writeString(folder.resolve("a.tsv"), text), Map.of()).channel(0))
        .startsWith(0.125, -0.128);
  }
}
