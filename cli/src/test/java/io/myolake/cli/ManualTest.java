package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Follows the manual as a new user would, and then looks at that home in a browser. */
@Tag("slow")
@Timeout(600)
class ManualTest {
  /** In the order of reading. The other pages follow. */
  private static final List<String> FIRST =
      List.of(
          "README.md",
          "CONTRIBUTING.md",
          "SECURITY.md",
          "docs/recordings.md",
          "docs/recipes.md",
          "docs/gait.md");

  /** Each of these has a test and a home of its own. */
  private static final List<String> APART = List.of("tutorial.md", "training.md", "outcomes.md");

  @TempDir static Path folder;
  private static Manual manual;

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Call.ROOT.resolve("docs"))) {
      return Stream.concat(
              FIRST.stream().map(Call.ROOT::resolve),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .distinct()
          .toList();
    }
  }

  @BeforeAll
  static void followThePages() throws Exception {
    manual = new Manual(folder);
    makeTheReadersOwnFiles();
    // Two labelled days with a long hold, for the queries and pages that need them.
    manual
        .call(
            "simulate",
            folder.resolve("tired"),
            "--profile",
            "myo",
            "--subject",
            5,
            "--length",
            "140s",
            "--without",
            "postures")
        .succeeds();
    manual
        .call(
            "simulate",
            folder.resolve("turned"),
            "--profile",
            "myo",
            "--subject",
            5,
            "--day",
            2,
            "--rotation",
            90,
            "--without",
            "postures")
        .succeeds();
    manual.call("run", folder.resolve("tired"), folder.resolve("turned")).succeeds();
    for (Path page : pages()) {
      if (APART.stream().noneMatch(page::endsWith)) {
        manual.follow(page);
      }
    }
  }

  private static void makeTheReadersOwnFiles() throws IOException {
    Call.recording(folder.resolve("day1/grip.csv"), 3000, 1);
    Call.recording(folder.resolve("day3/grip.csv"), 3000, 2);
    Call.recording(folder.resolve("study/p02/day1/R_1_C_fist.csv"), 500, 3);
    table(
        "walk.csv",
        "time,left_heel,right_heel",
        1000,
        i -> i / 100.0 + "," + (i % 110 < 66 ? 900 : 0) + "," + ((i + 55) % 110 < 66 ? 900 : 0));
    table("thigh.csv", "x,y,z", 1000, i -> 1 + Math.sin(i / 17.5) / 2 + ",0,0");
    Random random = new Random(1);
    table(
        "calibration.csv",
        "a",
        18_000,
        i -> String.valueOf(random.nextGaussian() * (i / 2000 % 2 == 1 ? 100 : 5)));
    manual
        .call("simulate", folder.resolve("wearing1"), "--profile", "matrix", "--length", "1s")
        .succeeds();
    Files.delete(folder.resolve("wearing1/manifest.csv"));
    Files.delete(folder.resolve("wearing1/truth.csv"));
    manual
        .call("simulate", folder.resolve("pull"), "--profile", "beacon", "--length", "200ms")
        .succeeds();
    try (Stream<Path> files = Files.list(folder.resolve("pull"))) {
      for (Path file : files.filter(each -> each.toString().contains(".sigmf-")).toList()) {
        Files.move(
            file, folder.resolve(file.getFileName().toString().replaceFirst(".*\\.", "pull.")));
      }
    }
  }

  private static void table(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    Files.write(
        folder.resolve(name),
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  @Test
  void theDemoShowsItsResultsAndHowToGoOn() {
    assertThat(manual.said("demo"))
        .contains(
            "6 stored",
            "Windows     29,286",
            "To see the study in a browser:\n  myolake dashboard --home ")
        .containsPattern("\nday3 +turned, drifting +level +\\d\\d\\.\\d % +9\\d\\.\\d %\n")
        .containsPattern("p1 on day 3: turned by 110 degrees; found 1[01]\\d degrees");
    assertThat(
            Call.sql(
                manual.home(),
                "select distinct stream, mains from totals where study = 'demo' and session like 'day_' order by all"))
        .containsExactly("accel,", "emg,50", "gyro,", "pressure,");
    assertThat(
            manual
                .call(
                    "sql",
                    "select first_sample from features where study = 'demo' and session like 'day_' and stream = 'emg'")
                .out()
                .lines())
        .hasSize(2 + 10_782);
  }

  @Test
  void everyQueryGivesRows() throws IOException {
    assertThat(manual.said.entrySet())
        .filteredOn(each -> each.getKey().startsWith("sql"))
        .hasSizeGreaterThan(5)
        .allSatisfy(
            each -> assertThat(each.getValue().lines()).as(each.getKey()).hasSizeGreaterThan(2));
    for (Path page : pages()) {
      for (String block : Manual.blocks(page, "sql")) {
        for (String query : block.strip().split(";\\s*")) {
          assertThat(Call.sql(manual.home(), query)).as(query).isNotEmpty();
        }
      }
    }
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path page : pages()) {
      for (MatchResult link :
          Pattern.compile("]\\(([^)#]*)#?([^)]*)\\)")
              .matcher(Files.readString(page))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as(page.toString()).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(
                  Files.readAllLines(target).stream()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.toLowerCase(Locale.ROOT)
                                  .replaceAll("^#+ |[^\\w -]", "")
                                  .replace(' ', '-')))
              .as(page + link.group())
              .contains(link.group(2));
        }
      }
      assertThat(
              page.endsWith("README.md")
                  || Files.readString(Call.ROOT.resolve("README.md"))
                      .contains("](" + Call.ROOT.relativize(page) + ")"))
          .as(page + " in the README")
          .isTrue();
    }
  }

  @Test
  void everyCommandsHelpHasAnExampleWithItsOwnFlags() {
    examples(List.of());
  }

  private static void examples(List<String> command) {
    String help =
        Call.of(Stream.concat(command.stream(), Stream.of("--help")).toArray()).succeeds().out();
    List<String> examples = help.lines().filter(line -> line.startsWith("  myolake ")).toList();
    examples.forEach(line -> Manual.parse(Manual.words(line.substring("  myolake ".length()))));
    if (!command.isEmpty()) {
      assertThat(examples)
          .as(help)
          .anyMatch(line -> line.startsWith("  myolake " + String.join(" ", command)));
    }
    if (help.contains("\nCommands:\n")) {
      Pattern.compile("(?m)^  ([a-z-]+)  ")
          .matcher(help.substring(help.indexOf("\nCommands:\n")))
          .results()
          .forEach(
              name -> examples(Stream.concat(command.stream(), Stream.of(name.group(1))).toList()));
    }
  }

  @Nested
  class InABrowser extends DashboardPages {
    InABrowser() {
      super(folder, manual);
    }
  }
}
