package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.dashboard.Alert;
import io.myolake.infra.internal.ChecksummedStorage;
import io.myolake.settings.Property;
import io.myolake.settings.Setting;
import io.myolake.settings.Settings;
import io.myolake.settings.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * No container runs here, so this holds the deployment files to the settings, to the version and to
 * each other.
 */
class DeploymentTest {
  private static final Path DEPLOY = Call.ROOT.resolve("infra/deploy");

  @TempDir Path folder;

  private static String text(String name) throws IOException {
    return Files.readString(DEPLOY.resolve(name));
  }

  private static Stream<String> all(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }

  @Test
  void theComposeFileHasValidSettingsAndPublishesOnLoopbackAlone() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "0123456789abcdef\n");
    String compose = text("compose.yaml");
    Map<String, String> environment =
        all("(?m)^ +(MYOLAKE_.*)", compose)
            .map(line -> line.replace("\"", "").split(": "))
            .collect(
                Collectors.toMap(
                    pair -> pair[0],
                    pair -> pair[0].endsWith("_FILE") ? secret.toString() : pair[1]));

    Settings settings = Settings.load(null, folder, environment);

    assertThat(Stream.of(Property.values()).filter(settings::has)).hasSize(environment.size());
    assertThat(all("ports: \\[\"(.*)\"", compose))
        .hasSize(2)
        .allMatch(port -> port.startsWith("127.0.0.1:"));
    assertThat(all("(?m)^FROM .* AS (\\w+)", text("Dockerfile")))
        .containsAll(all("target: (\\w+)", compose).toList());
  }

  @Test
  void theManifestsMountWhatTheirSettingsName() throws IOException {
    String yaml =
        Setting.of(Yaml.parse(text("kubernetes/settings.yaml")))
            .get("data")
            .get("settings.yaml")
            .text();
    String job = text("kubernetes/job.yaml");
    Files.createDirectories(folder.resolve("secrets"));
    for (String path : all("path: (secrets/[\\w-]+)", job).toList()) {
      Files.writeString(folder.resolve(path), "0123456789abcdef");
      assertThat(text("kubernetes/service.yaml")).contains(path);
    }
    Files.writeString(folder.resolve("settings.yaml"), yaml);

    Settings settings = Settings.load(null, folder, Map.of());

    Setting deployment = Setting.of(Yaml.parse(job));
    assertThat(settings.is(Property.FLINK_SUBMIT)).isFalse();
    assertThat(deployment.get("spec").get("job").get("allowNonRestoredState").truth()).isTrue();
    assertThat(
            deployment
                .get("spec")
                .get("flinkConfiguration")
                .get("execution.checkpointing.storage")
                .text())
        .isEqualTo(ChecksummedStorage.class.getName());
    assertThat(settings.text(Property.FLINK_URL))
        .isEqualTo("http://" + deployment.get("metadata").get("name").text() + "-rest:8081");
    assertThat(text("Dockerfile"))
        .contains(deployment.get("spec").get("job").get("jarURI").text().replace("local://", " "));
    String pom = Files.readString(Call.ROOT.resolve("pom.xml"));
    String flink = all("<flink.version>(.*)<", pom).findFirst().orElseThrow();
    assertThat(text("Dockerfile")).contains("FROM flink:" + flink + "-");
    assertThat(job)
        .contains(
            "presto-" + flink + ".jar",
            "myolake-flink:" + all("<version>(.*)<", pom).findFirst().orElseThrow());
  }

  @Test
  void theOperationsPageCoversEachAlert() throws IOException {
    assertThat(Files.readString(Call.ROOT.resolve("docs/operations.md")))
        .contains(Stream.of(Alert.values()).map(alert -> "| `" + alert + "` |").toList());
  }
}
