package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.settings.Numbers;
import io.myolake.signal.feature.Feature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real recordings and reference values, which are not part of the project. */
@Tag("slow")
@Timeout(300)
class SharedDataTest {
  private static final Path SHARED = Call.ROOT.resolveSibling("shared");

  @TempDir Path home;

  @BeforeEach
  void needsTheSharedFolder() {
    Needs.met(Files.isDirectory(SHARED), "the recordings in ../shared");
  }

  @Test
  void realWalksGiveStridesAndBoutsAndSittingGivesNone() throws IOException {
    Path gait = SHARED.resolve("data/gait");
    Path manifest =
        Files.writeString(
            home.resolve("m.csv"),
            Stream.of(
                    "insoles/JuCo01_01.txt,healthy,",
                    "insoles/JuPt01_01.txt,patient,",
                    "gaitndd/park1.hea,park1,",
                    "thigh/HuGaDB_v1_walking_09_00.txt,walks,hugadb",
                    "thigh/HuGaDB_v2_various_01_00.txt,sits,hugadb")
                .map(row -> gait + "/" + row + ",a\n")
                .collect(Collectors.joining("", "file,subject,profile,session\n", "")));
    Path lake = home.resolve("home");
    Call.of("run", "--manifest", manifest, "--home", lake).succeeds();
    assertThat(
            Call.sql(
                lake,
                "select subject, count(distinct foot), round(median(stride_s), 1), median(stance_percent) between 58 and 70, median(double_support_s) between 0.2 and 0.5 from strides group by all order by all"))
        .containsExactly(
            "healthy,2,1.2,true,true", "park1,2,1.1,true,true", "patient,2,1.1,true,true");
    assertThat(
            Call.sql(
                lake,
                "select subject, stream, kind, round(duration_s), cadence between 115 and 135 from bouts where modality = 'accel' order by all"))
        .containsExactly(
            "walks,left-thigh,walking,43.0,true", "walks,right-thigh,walking,43.0,true");
    // The reference series names each stride by its end.
    assertThat(
            Call.sql(
                lake,
                "select count(*) from strides join read_csv('"
                    + gait.resolve("gaitndd/park1.ts")
                    + "', header = false) on abs(first_sample / 300 + stride_s - column00) < 0.1 where subject = 'park1' and foot = 'left'"))
        .containsExactly("245");
  }

  @Test
  void benattisChainRecognisesLaterRepetitionsWithFewSupportVectors() {
    Call.of(
            "run",
            SHARED.resolve("data/cuff-1khz"),
            "--pattern",
            "{subject}_50P_{label}_{rep}.csv.gz",
            "--rate",
            1000,
            "--layout",
            "ring",
            "--recipe",
            "benatti",
            "--home",
            home)
        .succeeds();
    Call.of("dataset", "create", "cuff", "--split", "repetition", "--test", "2,3,4", "--home", home)
        .succeeds();
    Call.of("train", "cuff", "--model", "svm", "--max-support-vectors", 300, "--home", home)
        .succeeds();

    assertThat(
            Call.sql(
                home,
                "select count(*), avg(score) >= 0.89, max(support_vectors) <= 300 from models"))
        .containsExactly("4,true,true");
    assertThat(
            Call.sql(
                home,
                "select distinct split, ends_with(recording, 'R1.csv.gz') from dataset_windows order by 1"))
        .containsExactly("test,false", "train,true");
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
  void filesAsPeopleSaveThemGiveTheirFactsAndGoThrough() throws IOException {
    Path formats = SHARED.resolve("data/formats");
    StringBuilder manifest = new StringBuilder("file,subject,session,rate\n");
    Map<String, String> facts = new TreeMap<>();
    for (String line :
        """
      openbci/OpenBCI_GUI-v5-blinks-jawClench-alpha.txt,,250 8 2501 61379.36
      delsys/truncated_trigno_sample.csv,,1259.259 2 2519 0
      vicon/analogs.csv,,2000 38 2000 -0.022052
      vicon/markers_analogs.c3d,,2000 38 11600 -0.022052
      vicon/abridged_data.csv,,300 8 6 0.003724
      opensignals/emg.txt,,1000 1 22050 476
      shimmer/ecg_calibrated.csv.gz,,512 2 4688 5.270432
      myo-capture/emg-1456703940.csv,,200 8 3402 -2
      text/uci-lower-limb.txt,,1000 4 6563 0.0037
      text/uci-gestures.txt,1000,1000 8 8000 -0.00002
      edf/test_generator.bdf,,1000 1 30000 31.410636
      edf/test_utf8.edf,,128 1 89344 6.247303
      bids/emg_TwoWristbands/sub-01/emg/sub-01_task-typing_emg.edf,,2000 32 1000 0.002604
      wfdb/emg_healthy.hea,,4000 1 50860 -0.0333
      wfdb/binformats.hea,,200 10 499 -10.235
      xdf/clock_resets.xdf,,100 8 27815 0.141808
      mat/user_3_day_1_posture_1.mat,500,500 4 190008 0
      excerpts/noraxon_mr4_semicolon.excerpt.csv,,2000.4 1 20 -9.373022
      excerpts/trigno_discover_164.excerpt.csv,,2148.1481 8 6 -0.065461
      excerpts/brainflow_cyton_emg.excerpt.csv,,250 8 10 0
      """
            .lines()
            .toList()) {
      String[] cells = line.split(",", -1);
      manifest.append(formats.resolve(cells[0]) + "," + cells[0] + ",1," + cells[1] + "\n");
      facts.put(cells[0], cells[2]);
    }

    Call.of(
            "run",
            "--home",
            home.resolve("home"),
            "--manifest",
            Files.writeString(home.resolve("m.csv"), manifest))
        .succeeds();

    Map<String, String> stored = new TreeMap<>();
    for (String row :
        Call.sql(
            home.resolve("home"),
            """
      select subject, rate, len(s.channels), t.samples, round(v.channels[1], 6)::decimal(18, 6)
      from streams s join totals t using (subject, stream) join samples v using (subject, stream)
      where v.sample = 0 and (stream = 'emg' or subject like 'xdf%' or s.channels = ['Fp1'])
      """)) {
      stored.put(
          row.split(",")[0],
          Stream.of(row.split(","))
              .skip(1)
              .map(number -> Numbers.plain(Double.parseDouble(number)))
              .collect(Collectors.joining(" ")));
    }
    assertThat(stored).isEqualTo(facts);
    assertThat(
            Call.sql(
                home.resolve("home"), "select first_sample from events where event = '中文测试八个字'"))
        .containsExactly("15310");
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
            Stream.of(Feature.values())
                .filter(feature -> feature != Feature.WAVE)
                .map(Feature::toString)
                .collect(Collectors.joining(",")))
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
