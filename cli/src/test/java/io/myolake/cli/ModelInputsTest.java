package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models that read earlier windows, other streams and the pose, and targets that are channels. */
@Tag("slow")
@Timeout(300)
class ModelInputsTest {
  private static final String ANSWER =
      "session, first_sample, start_time, end_time, model, class, raw_class, \"values\", confidence, rejected, label";

  @TempDir static Path folder;

  private static Call call(Object... args) {
    return Call.of(
        Stream.concat(Stream.of(args), Stream.of("--home", folder.resolve("home"))).toArray());
  }

  private static List<String> sql(String query) {
    return Call.sql(folder.resolve("home"), query);
  }

  private static void store(int day) {
    Path own = folder.resolve("day" + day);
    call("simulate", own, "--profile", "myo", "--day", day, "--length", "90s").succeeds();
    call(
            "run",
            own,
            "--features",
            "emg=mav,wl,wave",
            "--features",
            "accel=mean",
            "--step",
            "accel=120ms")
        .succeeds();
  }

  @BeforeAll
  static void trainOnOneDayAndStoreAnother() {
    store(1);
    call(
            "dataset",
            "create",
            "fused",
            "--features",
            "mav,accel_mean,roll",
            "--history",
            "1,3",
            "--corrected",
            "--split",
            "time")
        .succeeds();
    call("train", "fused", "--promote").succeeds();
    String channel = sql("select channels[2] from streams where stream = 'emg'").get(0);
    call(
            "dataset",
            "create",
            "motion",
            "--features",
            "mav",
            "--targets",
            "gyro,emg/" + channel,
            "--split",
            "time")
        .succeeds();
    call("train", "motion", "--promote", "--random-features", 50).succeeds();
    store(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fused", "motion"})
  void predictGivesTheLiveRowsOnceHoweverOftenItRuns(String name) {
    call("predict", name).succeeds();
    call("predict", name, "--where", "session = 'day2' and first_sample % 70 = 0").succeeds();
    String rows =
        "select "
            + ANSWER
            + " from predictions where session = 'day2' and name = '"
            + name
            + "' and source %s order by first_sample";
    assertThat(sql(rows.formatted("= 'predict'")))
        .hasSizeGreaterThan(1700)
        .isEqualTo(sql(rows.formatted("is null")));
    assertThat(sql("select avg(rejected::int) < 0.05 from predictions where name = '" + name + "'"))
        .containsExactly("true");
    call("verify").succeeds();
  }

  @Test
  void aPromotedModelsClassesHaveTheirTimeOnce() {
    call("predict", "fused").succeeds();
    String minutes =
        "select string_agg(distinct format('{:.3f}', %s), ' ' order by format('{:.3f}', %1$s)) from (%s)";
    assertThat(sql(minutes.formatted("value", "from outcomes where outcome = 'class_minutes'")))
        .isEqualTo(
            sql(
                minutes.formatted(
                    "n * 0.05 / 60",
                    "select count(*) as n from predictions where name = 'fused' and source = 'predict' and class is not null group by session, class")));
  }

  @Test
  void anotherStreamsInputsAreThoseOfAligned() {
    call("dataset", "export", "fused", "--out", folder.resolve("fused")).succeeds();
    assertThat(
            sql(
                "select count(*) > 1000, bool_and(accel_mean_3 = accel_mean[3] and roll_1 = roll and \"mav@3_2\" = earlier) from '"
                    + folder.resolve("fused/data.parquet")
                    + "' join (select *, lag(emg_mav[2], 3) over (partition by session order by first_sample) as earlier from aligned) using (session, first_sample)"))
        .containsExactly("true,true");
  }

  @Test
  void aTargetIsTheLastSampleOfItsWindowAndNoInput() throws IOException {
    assertThat(call("dataset", "show", "motion").succeeds().out()).contains("greatest", "gyro/");
    assertThat(
            sql(
                "select count(*) > 1000, bool_and(map_values(targets)[4] = channels[2]) from dataset_windows w join (from samples where stream = 'emg') s on w.session = s.session and s.sample = w.first_sample + w.samples - 1 where dataset = 'motion'"))
        .containsExactly("true,true");
    call("model", "export", "motion", "--out", folder.resolve("motion")).succeeds();
    assertThat(Files.readString(folder.resolve("motion/columns.csv")))
        .contains("input,1,mav_3", "mav@8_8", "target,3,emg/")
        .doesNotContain("_2");
  }

  @ParameterizedTest
  @CsvSource({"fused, lda, none", "fused, svm, none", "motion, ridge, 4"})
  void anExportThatIsImportedScoresTheSame(String dataset, String kind, String history) {
    Path file = folder.resolve(kind + ".onnx");
    call(
            "train",
            dataset,
            "--model",
            kind,
            "--name",
            kind,
            "--history",
            history,
            "--random-features",
            50)
        .succeeds();
    call("model", "export", kind, "--out", file).succeeds();
    call(
            "model",
            "import",
            file,
            "--name",
            kind,
            "--dataset",
            dataset,
            "--history",
            history,
            "--subject",
            "s1")
        .succeeds();
    assertThat(
            sql(
                "select count(*), max(score) - min(score) < 1e-5, count(distinct confusion) from models where name = '"
                    + kind
                    + "'"))
        .containsExactly("2,true,1");
    assertThat(call("model", "compare", kind + ":1", kind, "--format", "csv").succeeds().out())
        .containsPattern("\\(mean\\),\\d+,(.+),\\1,-?0");
  }

  @Test
  void aComparisonLeavesOutWhatEitherWasTrainedOnAndDrawsRepetitions() {
    call("dataset", "create", "back", "--features", "wl", "--split", "session", "--test", "day1")
        .succeeds();
    call("dataset", "create", "on", "--features", "mav", "--split", "session").succeeds();
    call("dataset", "create", "wave", "--features", "wave", "--where", "session = 'day1'")
        .succeeds();
    Stream.of("back", "on", "wave").forEach(name -> call("train", name).succeeds());
    assertThat(call("model", "compare", "back", "on").err())
        .contains("no test window is new to both");
    // A linear model can learn little from samples whose mean is 0.
    List<String> mean =
        List.of(
            call("model", "compare", "wave", "on", "--format", "csv")
                .succeeds()
                .out()
                .lines()
                .toList()
                .get(2)
                .split(","));
    assertThat(mean.subList(4, 7).stream().map(Double::parseDouble).toList())
        .satisfies(
            found ->
                assertThat(found.get(0))
                    .isStrictlyBetween(found.get(1), found.get(2))
                    .isGreaterThan(0.2));
    assertThat(mean.get(7)).endsWith(" repetitions");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dataset create x --targets accel --features accel_mean | a target is never an input too",
        "dataset create x --targets emg | no channel would be left",
        "dataset create x --targets grip | Unknown target \"grip\"",
        "dataset create x --features fmg_mean | Unknown stream \"fmg\"",
        "dataset create x --history 0-99 | Invalid --history",
        "train fused --model onnx | See model import",
        "predict fused --where false | no window matches",
        "model compare fused motion | Cannot compare a classifier with a regression",
        "model import pom.xml --dataset fused | it is no ONNX model"
      })
  void badInputNamesItsCause(String words, String cause) {
    Call call = call((Object[]) words.split(" "));
    assertThat(call.err()).contains(cause);
    assertThat(call.status()).isNotZero();
  }
}
