package io.myolake.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlTest {
  @TempDir Path folder;

  private Object read(String text) throws IOException {
    return Yaml.read(Files.writeString(folder.resolve("a.yaml"), text));
  }

  @Test
  void whatItWritesReadsBack() {
    Object tree =
        Map.of("a", List.of(1, 0.00001, true, Duration.ofMillis(1500), Map.of("b", "auto")));

    assertThat(Yaml.flow(tree)).isEqualTo("{a: [1, 0.00001, true, 1.5s, {b: auto}]}");
    assertThat(Yaml.parse(Yaml.json(tree)))
        .isEqualTo(Map.of("a", List.of(1, 0.00001, true, "1.5s", Map.of("b", "auto"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void readsAUnitInAnyUsualEncoding(String encoding) throws IOException {
    assertThat(Yaml.read(Files.write(folder.resolve("a.yaml"), "unit: µV\r\n".getBytes(encoding))))
        .isEqualTo(Map.of("unit", "µV"));
  }

  @Test
  void refusesBrokenOrEndlessYaml() {
    assertThatThrownBy(() -> read("step: 1s\nstep: 2s\n"))
        .hasMessage("Invalid YAML in line 2: found duplicate key step");
    assertThatThrownBy(() -> read("[".repeat(50_000)))
        .hasMessageContaining("more than the limit of 2000");
    assertThatThrownBy(() -> read("#".repeat(70_000)))
        .hasMessageContaining("larger than the limit of 65536 bytes");
    assertThatThrownBy(() -> Setting.of(read("window: &a [*a]")).get("window").length())
        .hasMessageStartingWith("Invalid window [...]");
  }

  @Test
  void aTextInAnotherCodePageIsRefusedAndANumberInQuotesIsRead() throws IOException {
    Setting top =
        Setting.of(
            Yaml.read(
                Files.write(
                    folder.resolve("a.yaml"),
                    "# é\nunit: µV\nrate: '200'\n".getBytes(ISO_8859_1))));

    assertThat(top.get("rate").whole(1, 1000)).isEqualTo(200);
    assertThatThrownBy(() -> top.get("unit").text())
        .hasMessageContainingAll("Invalid unit", "save the file as UTF-8");
  }

  @Test
  void readsAnEmojiAtAnyPlace() {
    for (int before = 1020; before < 1028; before++) {
      String text = "x".repeat(before) + "\ud83d\ude00";
      assertThat(Yaml.parse(text)).isEqualTo(text);
    }
  }
}
