package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@Timeout(180)
class RunTest {
  @TempDir Path folder;

  private Call run(Path home, Object... args) {
    return Call.of(
        Stream.concat(
                Stream.of("run", "--home", home, "--rate", 200, "--subject", "p1"), Stream.of(args))
            .toArray());
  }

  @Test
  void aHomeGrowsRunByRunAndTakesNothingTwice() throws IOException {
    Path home = folder.resolve("Smith, J's [home] 100%25 é");
    Path file = Call.recording(folder.resolve("day1/a.csv"), 1000, 1);
    Call.recording(folder.resolve("day1/b.csv"), 500, 2);
    assertThat(run(home, folder.resolve("day1")).succeeds().out())
        .contains(
            "Recordings  2 stored\n",
            "Samples     1,500 a channel\n",
            "Windows     144\n",
            "Rejects     0\n",
            " sql --home '");
    assertThat(
            Call.sql(
                home,
                "select channels[1]::int, channels[2]::int, label from samples where recording like '%a.csv' order by sample"))
        .isEqualTo(Files.readAllLines(file).subList(1, 1001));

    Call again =
        run(home, file, folder.resolve("day1/../day1/b.csv"), "--window", "100ms").succeeds();
    assertThat(again.out()).contains("0 stored, 2 already there");
    assertThat(again.err())
        .contains("is not stored twice", "keep the features of recipe " + Recipe.defaults().id());

    Call other = run(home, Call.recording(file, 1000, 3));
    assertThat(other.status()).isEqualTo(1);
    assertThat(other.err()).contains("that name is taken by other content");
    assertThat(run(home, folder.resolve("day1/b.csv"), "--ignore-columns", "b").err())
        .contains(
            "It is stored as emg with 500 samples at 200 Hz of \"a\", \"b\". It now reads as emg with 500 samples at 200 Hz of \"a\"",
            "--replace");

    // A home may be moved, and after a whole run the broker's log holds nothing that is needed.
    Path moved = Files.move(home, folder.resolve("moved"));
    Files.move(moved.resolve("kafka"), folder.resolve("old-kafka"));
    run(moved, file, "--session", "2", "--features", "rms", "--step", "100ms").succeeds();
    assertThat(
            Call.sql(
                moved,
                "select session, count(*), count(mav), count(rms_corrected) from features natural join recipes group by all order by all"))
        .containsExactly("1,144,144,144", "2,49,0,49");
    assertThat(home).doesNotExist();

    Path metadata;
    try (Stream<Path> files = Files.walk(moved.resolve("state"))) {
      metadata = files.filter(each -> each.endsWith("_metadata")).findFirst().orElseThrow();
    }
    Files.write(metadata, Arrays.copyOf(Files.readAllBytes(metadata), 100));
    assertThat(run(moved, file, "--session", "3").succeeds().err())
        .contains(metadata + " is damaged: it is cut short", "again from the frames table");
    assertThat(metadata).doesNotExist();
    assertThat(Call.sql(moved, "select session, arrival from recordings order by all"))
        .containsExactly("1,0", "1,1", "2,2", "3,3");
    assertThat(Call.of("verify", "--home", moved).succeeds().out())
        .contains("of 4 recordings", "nothing is missing or doubled");

    Files.move(moved.resolve("lake"), folder.resolve("old-lake"));
    assertThat(run(moved, file, "--session", "4").err())
        .contains("is missing or empty, but the job has state");
  }

  @Test
  void damagedLinesAndMissingFilesCostOnlyThemselves() throws IOException {
    Path home = folder.resolve("home");
    Path file = Call.recording(folder.resolve("a.csv"), 1000, 1);
    List<String> lines = new ArrayList<>(Files.readAllLines(file));
    lines.set(501, "12,3\u001b4,g1");
    Files.write(file, lines);

    Call strict = run(home, file, "--strict");
    assertThat(strict.status()).isEqualTo(1);
    assertThat(strict.err()).contains("a.csv:502", "Nothing is stored under --strict");
    assertThat(home).doesNotExist();

    Call call = run(home, folder.resolve("none.csv"), file);
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err())
        .contains(
            "none.csv: no such file",
            "a.csv:502: damaged line: \"3?4\" in column 2 (b) is not a number")
        .doesNotContain("\tat ");
    assertThat(call.out())
        .contains("1 stored, 1 failed", "Samples     999", "Windows     93", "Rejects     1");
    assertThat(Call.sql(home, "select subject, place, bytes from rejects"))
        .containsExactly("p1," + file + ":502,\"12,3\\x1B4,g1\"");
  }

  @Test
  void sqlGivesEachFormat() throws IOException {
    Path home = folder.resolve("home");
    run(home, Call.recording(folder.resolve("a.csv"), 1000, 1), "--start", "2026-01-05T09:00Z")
        .succeeds();

    String query =
        "select '=1+1' as t, '-3' as n, 'a\"b' || chr(10) as q, [0.1::float, null] as l, 'nan'::double as x, min(start_time) as s from frames";
    assertThat(Call.of("sql", "--home", home, "--format", "csv", query).out())
        .isEqualTo("t,n,q,l,x,s\n'=1+1,-3,\"a\"\"b\n\",\"[0.1,null]\",NaN,2026-01-05T09:00:00Z\n");
    assertThat(Call.of("sql", "--home", home, "--format", "jsonl", query).out())
        .isEqualTo(
            "{\"t\":\"=1+1\",\"n\":\"-3\",\"q\":\"a\\\"b\\n\",\"l\":[0.1,null],\"x\":null,\"s\":\"2026-01-05T09:00:00Z\"}\n");
    assertThat(Call.of("sql", "--home", home, query).out())
        .endsWith("=1+1  -3  a\"b\\x0a  [0.1, NULL]  NaN  2026-01-05T09:00:00Z\n");

    assertThat(Call.sql(home, "-- what is there?\nshow tables"))
        .containsAll(Stream.of(LakeTable.values()).map(LakeTable::toString).toList())
        .contains(
            "activations",
            "aligned",
            "annotated",
            "current_features",
            "events",
            "gait_cycles",
            "links",
            "samples")
        .noneMatch(name -> name.startsWith("myolake"));

    Call wrong = Call.of("sql", "--home", home, "select * from feature");
    assertThat(wrong.status()).isEqualTo(1);
    assertThat(wrong.err()).contains("Did you mean \"features\"?").doesNotContain("\tat ");
  }

  @Test
  void parquetIsReadLikeAPlainTable() throws Exception {
    Path file = folder.resolve("a.parquet");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement copy = duck.createStatement()) {
      copy.execute(
          "copy (select i / 500 as time, i - 0.25 as biceps, if(i = 7, null, i) as triceps, 'fist' as label from range(100) t(i)) to "
              + Sql.literal(file.toString()));
    }

    assertThat(Call.of("inspect", file, "--format", "json").succeeds().out())
        .containsIgnoringWhitespaces(
            "\"rate\":500",
            "\"channels\":[\"biceps\",\"triceps\"]",
            "\"samples\":100",
            "\"first\":[-0.25,0",
            "fist");
  }
}
