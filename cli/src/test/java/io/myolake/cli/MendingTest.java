package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Studies that were run with mistakes and mended must equal those that were run right. */
@Tag("slow")
@Timeout(600)
class MendingTest {
  private static final long SEED = Long.getLong("myolake.seed", 24);
  private static final String HEADER =
      "file,study,subject,session,recording,start,rate,unit,modality,layout,device,placement,visit,time_zone,muscles\n";
  private static final List<String> COLUMNS = List.of(HEADER.strip().split(","));

  /** These say when and how a row came, and not what it holds. */
  private static final String DELIVERY =
      "^(arrival|arrival_time|kafka_log|kafka_offset|series|loaded_time)$";

  private static final List<String> KINDS =
      List.of(
          "subject",
          "session",
          "start",
          "zone",
          "rate",
          "modality",
          "layout",
          "device",
          "labels",
          "order",
          "content",
          "extra",
          "excluded",
          "undone");

  @TempDir static Path folder;
  private static Path right;
  private static Path wrong;
  private static final List<List<Object>> MENDS = new ArrayList<>();

  @BeforeAll
  static void runRightAndWrong() throws IOException {
    right = folder.resolve("right");
    wrong = folder.resolve("wrong");
    Random random = new Random(SEED);
    List<Map<String, String>> truth = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      truth.add(row("p" + i % 4, 1 + i / 4, i));
    }
    List<Map<String, String>> given =
        new ArrayList<>(
            truth.stream().map(row -> (Map<String, String>) new HashMap<>(row)).toList());
    List<Integer> victims = new ArrayList<>(IntStream.range(0, truth.size()).boxed().toList());
    Collections.shuffle(victims, random);
    for (int i = 0; i < KINDS.size(); i++) {
      spoil(KINDS.get(i), truth.get(victims.get(i)), given.get(victims.get(i)), given, random);
    }
    Collections.shuffle(MENDS, random);
    call(right, "run", "--manifest", manifest("right.csv", truth)).succeeds();
    call(wrong, "run", "--manifest", manifest("wrong.csv", given)).succeeds();
    call(
            wrong,
            "dataset",
            "create",
            "before",
            "--where",
            "recording = 'r" + victims.get(0) + "'",
            "--split",
            "none")
        .succeeds();
    for (List<Object> mend : MENDS) {
      call(wrong, mend.toArray()).succeeds();
    }
    // The live job must go on from the mended study too, and know its files.
    for (int i = 0; i < 4; i++) {
      truth.add(row("p" + i, 6, 20 + i));
    }
    for (Path home : List.of(right, wrong)) {
      Call again = call(home, "run", "--manifest", manifest("later.csv", truth)).succeeds();
      assertThat(again.out()).contains("4 stored, 16 already there");
      assertThat(again.err().lines()).allMatch(line -> line.contains("becomes a gap"));
    }
  }

  private static Map<String, String> row(String subject, int day, int number) throws IOException {
    return new HashMap<>(
        Map.of(
            "file",
            file(number, false),
            "subject",
            subject,
            "session",
            "day" + day,
            "recording",
            "r" + number,
            "start",
            "2026-03-2" + day + "T09:00:00",
            "time_zone",
            "Europe/Berlin",
            "rate",
            "200",
            "layout",
            "ring",
            "unit",
            "mV"));
  }

  /** Two rounds of five gestures, on a ring that is turned by chance. */
  private static String file(int number, boolean crossed) throws IOException {
    Random random = new Random(number);
    int turn = random.nextInt(8);
    StringBuilder text =
        new StringBuilder(crossed ? "b,c,a,d,e,f,g,h,label\n" : "a,b,c,d,e,f,g,h,label\n");
    for (int sample = 0; sample < 3000; sample++) {
      int gesture = sample / 300 % 5;
      List<String> cells = new ArrayList<>();
      for (int channel = 0; channel < 8; channel++) {
        double reach =
            Math.exp(2 * Math.cos(Math.PI / 4 * (channel - turn) - 0.35 * gesture * gesture));
        String value =
            String.valueOf(Math.round(random.nextGaussian() * (10 + 8 * gesture * reach)));
        cells.add(sample == 1700 && channel == 0 ? "" : value);
      }
      Collections.rotate(cells.subList(0, 3), crossed ? -1 : 0);
      text.append(String.join(",", cells)).append(",g").append(gesture).append('\n');
    }
    String name = number + (crossed ? "-crossed" : "") + ".csv";
    Files.writeString(folder.resolve(name), text);
    return name;
  }

  private static void spoil(
      String kind,
      Map<String, String> truth,
      Map<String, String> given,
      List<Map<String, String>> all,
      Random random)
      throws IOException {
    String name = truth.get("recording");
    int number = Integer.parseInt(name.substring(1));
    switch (kind) {
      case "subject" ->
          misstate(truth, given, Map.of("subject", "p" + (number + 1 + random.nextInt(3)) % 4));
      case "session" ->
          misstate(
              truth,
              given,
              Map.of("session", "other", "visit", "week-1", "muscles", "a,b,c,d,e,f,g,h"));
      case "start" ->
          misstate(
              truth,
              given,
              Map.of("start", "2026-0" + (2 + 2 * random.nextInt(2)) + "-01T10:00:00Z"));
      case "zone" -> misstate(truth, given, Map.of("time_zone", "Asia/Kolkata"));
      case "rate" ->
          misstate(
              truth, given, Map.of("rate", String.valueOf(250 + random.nextInt(500)), "unit", "V"));
      case "modality" -> misstate(truth, given, Map.of("modality", "mmg"));
      case "layout" -> misstate(truth, given, Map.of("layout", "none", "study", "other"));
      case "device" ->
          misstate(truth, given, Map.of("device", "band", "placement", "left-forearm"));
      case "labels" -> {
        given.put("file", "renamed.csv");
        Files.writeString(
            folder.resolve("renamed.csv"),
            Files.readString(folder.resolve(truth.get("file"))).replaceFirst("a,b,c", "x,y,z"));
        mend("set", name, "channels=a,b,c,d,e,f,g,h");
      }
      case "order" -> {
        given.put("file", file(number, true));
        mend("set", name, random.nextBoolean() ? "order=3,1,2,4,5,6,7,8" : "order=a,b,c,d,e,f,g,h");
      }
      case "content" -> {
        given.put("file", file(100, false));
        MENDS.add(
            List.of(
                "run",
                "--replace",
                "--reason",
                "wrong file",
                "--manifest",
                manifest("replace.csv", List.of(truth))));
      }
      case "extra", "excluded" -> {
        Map<String, String> extra = row(truth.get("subject"), 0, kind.equals("extra") ? 101 : 102);
        all.add(extra);
        mend(
            kind.equals("extra") ? "remove" : "exclude",
            extra.get("recording"),
            "--reason",
            "a trial");
      }
      default -> {
        // Both in one step, so that shuffling keeps their order.
        MENDS.add(List.of("undone", name));
      }
    }
  }

  private static void misstate(
      Map<String, String> truth, Map<String, String> given, Map<String, String> mistakes) {
    given.putAll(mistakes);
    mend(
        "set",
        truth.get("recording"),
        mistakes.keySet().stream()
            .sorted()
            .map(
                key ->
                    key
                        + "="
                        + truth.getOrDefault(
                            key,
                            key.equals("study") ? "default" : key.equals("modality") ? "emg" : ""))
            .toArray());
  }

  private static void mend(String action, String recording, Object... more) {
    MENDS.add(
        Stream.concat(
                Stream.of("recording", action, "--recording", recording, "--yes"), Stream.of(more))
            .toList());
  }

  private static Path manifest(String name, List<Map<String, String>> rows) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        rows.stream()
            .map(
                row ->
                    COLUMNS.stream()
                        .map(column -> '"' + row.getOrDefault(column, "") + '"')
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n", HEADER, "\n")));
  }

  private static Call call(Path home, Object... args) {
    if (args[0].equals("undone")) {
      call(home, "recording", "exclude", "--recording", args[1], "--reason", "loose", "--yes")
          .succeeds();
      return call(home, "recording", "include", "--recording", args[1], "--yes");
    }
    return Call.of(Stream.concat(Stream.of(args), Stream.of("--home", home)).toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "recordings",
        "streams",
        "totals",
        "gaps",
        "samples",
        "current_features",
        "current_corrections",
        "current_quality",
        "current_contractions",
        "current_envelopes",
        "study_sessions"
      })
  void theTablesEqualThoseOfAStudyThatWasRunRight(String table) {
    // The one that is excluded keeps its rows, but for those in the views.
    String query =
        "select subject, session, count(*), sum(hash(t)) from (select columns(lambda c: not regexp_matches(c, '%s')) from %s %s) t group by all order by all"
            .formatted(
                DELIVERY,
                table,
                table.matches("current.*|study.*") ? "" : "where recording != 'r102'");
    assertThat(Call.sql(wrong, query))
        .as("seed %d: %s", SEED, MENDS)
        .isNotEmpty()
        .isEqualTo(Call.sql(right, query));
  }

  @Test
  void leavesNothingStaleMissingOrDoubled() {
    call(wrong, "verify", "--deep").succeeds();
    assertThat(
            Call.sql(
                wrong, "select count(*) > 1000 from current_features where mav != mav_corrected"))
        .containsExactly("true");
    assertThat(call(wrong, "reprocess", "--stale", "--dry-run").succeeds().out())
        .doesNotContain("day");
    assertThat(
            Call.sql(
                wrong,
                "select excluded, count(*) from features join recordings using (recording) where excluded is not null group by 1"))
        .singleElement()
        .asString()
        .startsWith("a trial,");
  }

  @Test
  void notesEachChange() {
    assertThat(
            Call.sql(
                wrong,
                "select action, count(*), count(reason), any_value(user_name) = %s from amendments group by 1 order by 1"
                    .formatted(Sql.literal(System.getProperty("user.name")))))
        .containsExactly(
            "exclude,2,2,true",
            "include,1,0,true",
            "remove,1,1,true",
            "replace,1,1,true",
            "set,10,0,true");
    assertThat(
            Call.sql(
                wrong,
                "select before['unit'], after['unit'], after['rate'] from amendments where after['rate'] is not null"))
        .containsExactly("V,mV,200");
  }

  @Test
  void showsAChangeWithoutMakingItAndRefusesWrongOnes() {
    Call shown =
        call(right, "recording", "set", "--subject", "p0", "--session", "day2", "rate=250");
    assertThat(shown.status()).isEqualTo(2);
    assertThat(shown.out()).contains("rate: 200 -> 250", "3 other recordings");
    assertThat(call(right, "recording", "set", "--subject", "p0", "rte=1", "--yes").err())
        .contains("did you mean \"rate\"");
    assertThat(
            call(right, "recording", "set", "--subject", "p0", "order=1,1,2,3,4,5,6,7", "--yes")
                .err())
        .contains("each of the 8 channels once");
    assertThat(
            call(
                    right,
                    "recording",
                    "set",
                    "--recording",
                    "r0",
                    "session=day2",
                    "recording=r4",
                    "--yes")
                .err())
        .contains("which is taken");
    assertThat(call(right, "recording", "remove", "--yes").err()).contains("Missing --subject");
    assertThat(call(right, "recording", "remove", "--subject", "p9", "--yes").err())
        .contains("Unknown subject \"p9\"");
    assertThat(Call.sql(right, "select count(*) from amendments")).containsExactly("0");
  }

  @AfterAll
  static void withdrawalReachesARecordingThatWasPinnedUnderAnotherSubject() throws IOException {
    String[] moved =
        Call.sql(
                wrong,
                "select subject, recording from amendments where before['subject'] != subject and action = 'set'")
            .get(0)
            .split(",", -1);
    assertThat(Call.sql(wrong, "select distinct recording from dataset_windows"))
        .containsExactly(moved[1]);
    assertThat(call(wrong, "withdraw", moved[0], "--study", "default", "--yes").succeeds().out())
        .contains("lose them: \"before\"");
    assertThat(
            Call.sql(
                wrong, "select count(*) from amendments where subject = '%s'".formatted(moved[0])))
        .containsExactly("0");
    assertThat(
            Call.sql(
                wrong,
                "select count(*) from read_parquet('%s/lake/warehouse/**/*.parquet', union_by_name = true) where recording = '%s' and (first_sample is not null or sequence is not null)"
                    .formatted(wrong, moved[1])))
        .containsExactly("0");
  }
}
