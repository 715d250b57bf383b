package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the commands of docs/training.md, and goes on from there. */
@Tag("slow")
@Timeout(300)
class WalkthroughTest {
  @TempDir static Path folder;
  private static Manual manual;

  @BeforeAll
  static void followThePage() throws Exception {
    manual = new Manual(folder);
    manual.follow(Call.ROOT.resolve("docs/training.md"));
  }

  private static Call call(Object... args) {
    return manual.call(args);
  }

  private static List<String> sql(String query) {
    return Call.sql(folder.resolve("home"), query);
  }

  @Test
  void theFirstModelFailsOnATurnedBandAndIsReplacedOnce() {
    assertThat(manual.said("train"))
        .contains("Across days", "Across channels", "Test windows of each label");
    assertThat(sql("select session, avg((class = label)::int) < 0.8 from predictions group by all"))
        .containsExactly("day3,true");
    assertThat(manual.said("retrain")).contains("promoted", "new session \"day3\"");
    assertThat(
            sql(
                "select version, dataset, seed, score > 0.7, support_vectors <= 300 from models where name = 'gestures' order by 1"))
        .containsExactly("1,gestures,1,true,true", "2,gestures-retrain-1,1,true,true");
    assertThat(
            sql(
                "select distinct session from dataset_windows where dataset = 'gestures-retrain-1' and split = 'test' order by 1"))
        .containsExactly("day2", "day3");
    assertThat(
            sql(
                "select distinct session, facts['score'] from dataset_windows where dataset = 'gestures' order by 1"))
        .containsExactly("day1,31", "day2,35");

    assertThat(call("model", "rollback", "gestures").succeeds().out())
        .contains("version 1 predicts");
    assertThat(call("retrain", "gestures").succeeds().out()).contains("unchanged", "nothing new");
  }

  @Test
  void spansThatGoOnAreJoinedAndRemarksPassedOver() throws IOException {
    Path file = folder.resolve("video.csv");
    assertThat(
            call(
                    "annotate",
                    Files.writeString(
                        file, "Onset;Duration;Position\n0;0,5;up\n0,5;0,5;up\n1;1;down\n"),
                    "--subject",
                    "s1",
                    "--session",
                    "day3")
                .succeeds()
                .out())
        .contains("2 positions");
    assertThat(
            sql(
                "select position, count(*) from annotated where stream = 'emg' and position is not null group by 1 order by 1"))
        .containsExactly("down,20", "up,18");
    assertThat(
            call(
                    "annotate",
                    Files.writeString(file, "time,load,remarks\n1,\"1,234\",checked\n"),
                    "--subject",
                    "s1",
                    "--session",
                    "day3")
                .succeeds()
                .err())
        .contains(
            "skipped the column \"remarks\"", "1,234 under \"load\" is read as a decimal mark");
  }

  @Test
  void aSingleClassIsRefusedWithItsName() {
    call("dataset", "create", "one", "--where", "label = 'fist'").succeeds();

    assertThat(call("train", "one").err())
        .contains("a classifier needs two or more classes", "have \"fist\"");
  }

  @Test
  void theExportedMachineGivesItsScoreInLibsvmByTheStepsOfThePage() throws IOException {
    Path out = folder.resolve("svm");
    call("model", "export", "gestures", "--number", 1, "--out", out).succeeds();
    call("dataset", "export", "gestures", "--format", "libsvm", "--out", folder.resolve("libsvm"))
        .succeeds();
    svm_model model = svm.svm_load_model(out.resolve("svm.model").toString());
    double[][] inputs = numbers(out.resolve("inputs.csv"), 2);
    double[][] metric = numbers(out.resolve("metric.csv"), 0);
    List<String> lines = Files.readAllLines(folder.resolve("libsvm/test.libsvm"));
    long right =
        lines.stream()
            .map(line -> line.split(" (\\d+:)?"))
            .filter(
                cells -> {
                  svm_node[] nodes = new svm_node[inputs.length];
                  for (int row = 0; row < nodes.length; row++) {
                    nodes[row] = new svm_node();
                    nodes[row].index = row + 1;
                    for (int i = 0; i < inputs.length; i++) {
                      double value = Float.parseFloat(cells[i + 1]);
                      nodes[row].value +=
                          metric[row][i]
                              * ((inputs[i][0] > 0
                                      ? Math.log(Math.max(value, inputs[i][0]))
                                      : value)
                                  - inputs[i][1])
                              / inputs[i][2];
                    }
                  }
                  return svm.svm_predict(model, nodes) == Double.parseDouble(cells[0]);
                })
            .count();

    assertThat(Files.readAllLines(out.resolve("test.libsvm")))
        .extracting(line -> line.split(" ")[0])
        .isEqualTo(lines.stream().map(line -> line.split(" ")[0]).toList());
    assertThat(
            sql(
                "select round(scores['accuracy'] * test_windows)::int, test_windows from models where name = 'gestures' and version = 1"))
        .containsExactly(right + "," + lines.size());
  }

  private static double[][] numbers(Path file, int from) throws IOException {
    return Files.readAllLines(file).stream()
        .skip(1)
        .map(
            line ->
                Stream.of(line.split(",")).skip(from).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  @Test
  void targetsTrainARegressionThatPredictsValues() throws IOException {
    Path targets = folder.resolve("targets.csv");
    Files.write(
        targets,
        Stream.concat(
                Stream.of("session,time,=grip,spread"),
                sql(
                    "select session, (first_sample + 39) / 200, (label = 'fist')::int, 30 * (label = 'open')::int from features where session < 'day3' and stream = 'emg'")
                    .stream())
            .toList());
    assertThat(call("annotate", targets, "--subject", "s1").succeeds().out())
        .contains("targets of 1 subject");
    call("dataset", "create", "effort", "--targets", "=grip,spread", "--features", "rms")
        .succeeds();

    assertThat(call("train", "effort", "--pooled", "--evaluate", "channels").succeeds().out())
        .contains("Each target", "=grip");
    assertThat(
            sql(
                "select kind, subject is null, scores['r2:=grip'] > 0.7, scores['r2:spread'] > 0.7 from models where name = 'effort'"))
        .containsExactly("ridge,true,true,true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "dataset create x --subject s9 | 1 | Unknown subject \"s9\": the home has \"s1\"",
        "dataset create x --where label='wave' | 1 | no window matches",
        "dataset create gestures | 1 | it exists",
        "dataset create x --features mva | 1 | Unknown feature \"mva\"",
        "dataset create x --test day1 | 2 | Missing --split",
        "dataset create x --split time --test soon | 2 | Invalid --test \"soon\"",
        "dataset delete gestures | 1 | rest on it",
        "dataset show nothing | 1 | Unknown dataset \"nothing\"",
        "train gestures --model ridge | 1 | it has no targets",
        "train gestures --evaluate subjects | 2 | Missing --pooled",
        "train gestures --reject 2 | 2 | Invalid --reject 2: must be from 0 to 1",
        "model promote gestures --number 99 | 1 | Unknown version \"99\"",
        "retrain nothing | 1 | Unknown promoted model",
        "reprocess --subject s9 | 1 | Unknown subject \"s9\"",
        "reprocess --from 2030-01-01 | 1 | They start from 2026-01-05",
        "reprocess --reference day9 | 1 | Unknown session \"day9\"",
        "withdraw s9 --yes | 1 | Unknown subject \"s9\": the home has \"s1\"",
        "withdraw s1 | 2 | This has changed nothing",
        "maintain --keep long | 2 | Invalid --keep"
      })
  void badInputSaysWhatWasFound(String words, int status, String message) {
    Call call = call((Object[]) words.split(" "));

    assertThat(call.err()).contains(message);
    assertThat(call.status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "subject,session,start,end,label~s1,day1,0,1,a~s1,day1,5,4,b | :3: Invalid end \"4\"",
        "subject,start,end,label~s1,0,1,a | :2: Invalid start \"0\": seconds count from the start of one recording",
        "subject,session,start,end,label~s1,day1,900,901,a | fall in none of their subject's recordings",
        "subject,session,from,to,label~s1,day1,0,1,a | :1: Unknown column \"from\", \"to\"",
        "subject,date,group~s2,,a | :2: Unknown subject \"s2\"",
        "subject,date,group~s1,03/04/2026,a | :2: Invalid date",
        "subject,group~s1,a | :1: Invalid header",
        "subject,session,time,force~s1,day1,1,high | :2: Invalid force \"high\""
      })
  void aFaultyAnnotationNamesItsLineAndLoadsNothing(String lines, String message)
      throws IOException {
    Call call =
        call("annotate", Files.writeString(folder.resolve("faulty.csv"), lines.replace('~', '\n')));

    assertThat(call.err()).contains(message);
    assertThat(call.status()).isEqualTo(1);
    assertThat(sql("select count(*) from annotations where source = 'faulty.csv'"))
        .containsExactly("0");
  }
}
