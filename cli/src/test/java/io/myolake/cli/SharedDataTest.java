package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.signal.feature.Feature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real recordings and reference values, which are not part of the project. */
@Timeout(300)
class SharedDataTest {
  private static final Path SHARED = Call.ROOT.resolveSibling("shared");

  @TempDir Path home;

  @BeforeEach
  void needsTheSharedFolder() {
    assumeTrue(
        Files.isDirectory(SHARED) || System.getenv("MYOLAKE_SKIP_NO_TEST") != null,
        "../shared is absent");
  }

  private void assertAgrees(String feature, String where, JsonNode expected) throws IOException {
    List<String> rows =
        Call.sql(
            home,
            "select unnest("
                + feature
                + ") from (from features where "
                + where
                + " order by first_sample)");
    List<Double> wanted = new ArrayList<>();
    expected.forEach(window -> window.forEach(value -> wanted.add(value.asDouble())));
    assertThat(rows).hasSameSizeAs(wanted).isNotEmpty();
    for (int i = 0; i < rows.size(); i++) {
      assertThat(Double.parseDouble(rows.get(i)))
          .as(feature)
          .isCloseTo(wanted.get(i), within(1e-4 * Math.abs(wanted.get(i)) + 1e-9));
    }
  }

  @Test
  void aRealStudyReadsBackExactly() {
    Path study = SHARED.resolve("data/myo-study");
    assertThat(
            Call.of("run", "--manifest", study.resolve("manifest.csv"), "--home", home)
                .succeeds()
                .out())
        .contains("63 stored", "760,478 a channel", "75,834");
    String compare =
        """
        with stored as (
          select recording, string_agg(array_to_string(channels::int[], ',') || ',' || label, chr(10) order by sample) as text
          from samples group by all)
        select count(*) from stored join read_text('%s/*/*.txt')
          on ends_with(filename, '/' || recording) and text = trim(replace(content, chr(13), ''), chr(10))
        """;
    assertThat(Call.sql(home, compare.formatted(study))).containsExactly("63");
  }

  @Test
  void featuresAgreeWithLibEmgAndFiltersWithScipy() throws IOException {
    Path reference = SHARED.resolve("reference");
    Call.of(
            "run",
            reference.resolve("myo.csv"),
            "--home",
            home,
            "--subject",
            "myo",
            "--rate",
            1000,
            "--step",
            "25ms",
            "--filters",
            "none",
            "--features",
            Stream.of(Feature.values()).map(Feature::toString).collect(Collectors.joining(",")))
        .succeeds();
    Call.of(
            "run",
            reference.resolve("walking.csv"),
            "--home",
            home,
            "--subject",
            "walking",
            "--mains",
            50)
        .succeeds();
    JsonNode features =
        new ObjectMapper().readTree(reference.resolve("myo-features.json").toFile());
    assertThat(features).hasSize(50);
    for (Map.Entry<String, JsonNode> feature : features.properties()) {
      assertAgrees(feature.getKey(), "subject = 'myo'", feature.getValue());
    }
    JsonNode filtered =
        new ObjectMapper().readTree(reference.resolve("walking-filtered.json").toFile());
    for (String feature : List.of("rms", "wl")) {
      assertAgrees(
          feature,
          "subject = 'walking' and first_sample >= 50 * " + filtered.get("first_window"),
          filtered.get(feature));
    }
  }

  @Test
  void theLoggersGarbledLinesAreReportedAndKept() {
    Call call =
        Call.of(
                "run",
                SHARED.resolve("data/formats/damaged"),
                "--home",
                home,
                "--rate",
                200,
                "--label-column",
                9)
            .succeeds();
    List<String> places =
        List.of("myo-a.txt:1032", "myo-a.txt:1033", "myo-b.txt:346", "myo-b.txt:347");
    assertThat(call.err()).contains(places);
    assertThat(Call.sql(home, "select parse_filename(place) from rejects order by all"))
        .isEqualTo(places);
  }
}
