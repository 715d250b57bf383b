package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.dashboard.Observer;
import io.myolake.dashboard.StatusServer;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.pipeline.ServiceLoop;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs the commands of docs/outcomes.md, on a study whose truth is known, and goes on from there.
 */
@Tag("slow")
@Timeout(300)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OutcomesTest {
  @TempDir static Path folder;
  private static Manual manual;

  @BeforeAll
  static void followThePage() throws Exception {
    manual = new Manual(folder);
    manual.follow(Call.ROOT.resolve("docs/outcomes.md"));
  }

  private static List<String> sql(String query) {
    return Call.sql(manual.home(), query);
  }

  private static void load(String more) throws IOException {
    manual
        .call(
            "study",
            "load",
            Files.writeString(
                folder.resolve("other.yaml"),
                Files.readString(folder.resolve("trial/study.yaml"))
                    .replace("outcomes: {", "outcomes: {" + more + ",")))
        .succeeds();
  }

  @ParameterizedTest
  @Order(1)
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "outcome = 'wear_minutes' | wear_minutes | 0",
        "outcome = 'contractions' and side = 'right' | contractions | 0",
        "outcome = 'amplitude_p90' and detail = 'flexor' | effort_percent | 0.03",
        "outcome = 'amplitude_p90' and detail = 'extensor' | effort_percent / 2 | 0.03",
        // The notch rings for a third of a second after each contraction, which is lost to the
        // rest.
        "outcome = 'muscular_rest_percent' and detail = 'flexor' | 36 | 0.2",
        "outcome = 'co_contraction' | 0.6 * (0.75 * effort_percent * 46 + 200) / 48 | 0.1",
        "outcome = 'tremor_percent' | tremor_percent | 0.001",
        "outcome = 'tremor_power_median' | tremor_power | 0.01"
      })
  void eachVisitHasItsTrueValue(String outcome, String truth, double share) {
    assertThat(
            sql(
                "select count(*), max(abs(value / (%s) - 1)) <= %s, list(round(value / (%1$s), 3)) from outcomes join '%s' using (subject, visit) where %s"
                    .formatted(truth, share, folder.resolve("trial/truth.csv"), outcome)))
        .singleElement()
        .asString()
        .startsWith("18,true");
  }

  @Test
  @Order(1)
  void midnightPartsEachSessionInEveryZoneAndAcrossTheChangeOfClocks() {
    assertThat(
            sql(
                "select day, count(*), min(value), max(value), bool_or(valid) from outcomes where period = 'day' and outcome = 'wear_minutes' group by day order by day"))
        .containsExactlyElementsOf(
            Stream.of("02", "03", "16", "17", "30", "31")
                .map(day -> "2026-03-" + day + ",6,2.0,2.0,false")
                .toList());
    assertThat(
            sql(
                "select hour(start_time) from recordings where subject = 's1' and recording like '%emg%' order by start_time"))
        .containsExactly("22", "22", "21");
  }

  @Test
  @Order(1)
  void whatLacksItsInputIsAbsentWithAReason() {
    assertThat(sql("select count(*) from outcomes where outcome = 'strides'")).containsExactly("0");
    assertThat(manual.said("outcomes missing"))
        .contains("Neither insoles nor an accelerometer on a leg were worn");
  }

  @Test
  @Order(1)
  void anExportHasGroupsFactsAndADictionaryAndCanHideWhoItIsOf() throws IOException {
    manual
        .call(
            "annotate",
            Files.writeString(
                folder.resolve("facts.csv"),
                "subject,date,score,town\ns2,2026-03-01,31,Aachen\ns2,2026-03-10,35,Aachen\n"))
        .succeeds();
    manual
        .call("outcomes", "export", "--out", folder.resolve("long"), "--format", "parquet")
        .succeeds();
    assertThat(
            sql(
                "select \"group\", visit, study_day, fact_score + 1, fact_town from '"
                    + folder.resolve("long/outcomes.parquet")
                    + "' where subject = 's2' and outcome = 'wear_minutes' and day in ('2026-03-03', '2026-03-17') order by day"))
        .containsExactly("treated,baseline,1,32.0,Aachen", "treated,week-2,15,36.0,Aachen");
    assertThat(Files.readAllLines(folder.resolve("results/outcomes.csv")))
        .hasSize(19)
        .first()
        .asString()
        .contains(",amplitude_p90_right_flexor,");
    assertThat(Files.readString(folder.resolve("results/dictionary.csv")))
        .contains("amplitude_p90_right_flexor,outcome,% of reference");

    manual
        .call(
            "outcomes",
            "export",
            "--out",
            folder.resolve("shared"),
            "--deidentify",
            folder.resolve("key"))
        .succeeds();
    assertThat(Files.readString(folder.resolve("shared/outcomes.csv")))
        .contains("treated", "fact_score")
        .doesNotContain("s2", "recovery", "Aachen", "2026-03-31");
  }

  /**
   * Shrout and Fleiss's table, with the figures of ICC in R's package psych. A seventh subject
   * lacks an occasion.
   */
  @Test
  @Order(1)
  void reliabilityIsThatOfPsych() throws IOException {
    String table =
        "select i // 4 as subject, i % 4 as occasion, [9, 2, 5, 8, 6, 1, 3, 2, 8, 4, 6, 8, 7, 1, 2, 6, 10, 5, 6, 9, 6, 2, 4, 7, 1, 2, 3][i + 1] as value from range(28) t(i)";
    JsonNode found =
        new ObjectMapper()
            .readTree(
                manual.call("reliability", "--sql", table, "--format", "json").succeeds().out());
    Map.of(
            "icc_2_1",
            0.2897638,
            "icc_2_1_low",
            0.0187865,
            "icc_2_1_high",
            0.7610844,
            "icc_3_1",
            0.7148407,
            "icc_3_1_low",
            0.3424648,
            "icc_3_1_high",
            0.9458583,
            "sem",
            2.502776,
            "mdc95",
            6.937342)
        .forEach(
            (name, value) ->
                assertThat(found.get(name).asDouble()).as(name).isCloseTo(value, within(1e-5)));
    assertThat(found.get("left_out")).hasToString("[\"6\"]");
    assertThat(manual.call("reliability", "--sql", table + " union all select 1, 1, 1").err())
        .contains("subject \"1\" has several values");
    assertThat(manual.said("reliability"))
        .contains("tremor_percent right gyro: 3 subjects", "ICC(2,1)");
  }

  @Test
  @Order(1)
  void thePagesPlotThem() throws IOException {
    try (Browser browser = new Browser(folder);
        Observer observer = ServiceLoop.bystander(new HomeFolder(manual.home(), Settings.NONE));
        StatusServer server = new StatusServer(Settings.NONE, 0, observer)) {
      browser.open(server.url() + "/subject?study=recovery&subject=s2&outcome=amplitude_p90");
      assertThat(browser.section("Outcomes"))
          .contains(
              "amplitude_p90, right flexor, by day", "first two days of 6 subjects", "week-4");
      assertThat(browser.all(".outcome .band")).hasSize(2);
      browser.looksRight("subject-outcomes");
      browser.open(server.url() + "/?study=recovery").choose("Outcome", "tremor_pe");
      assertThat(browser.section("Outcomes by visit"))
          .contains("tremor_percent", "control", "treated");
      manual.call("report", "--out", folder.resolve("report.html")).succeeds();
      assertThat(
              browser
                  .open(folder.resolve("report.html").toUri().toString())
                  .section("Outcomes by visit"))
          .contains("co_contraction, right wrist", "tremor_percent");
      browser.looksRight("report-outcomes");
    }
  }

  @Test
  @Order(2)
  void theStudyFileAddsOutcomesAndTakesThemAway() throws IOException {
    load(
        "valid_hours: 0, queries: {broken: select nothing, twice: {unit: min, sql: \"select subject, visit, 2 * value as value from outcomes where outcome = 'wear_minutes'\"}}");
    assertThat(
            sql(
                "select count(*), min(value), any_value(unit), bool_and(not valid) from outcomes where outcome = 'twice'"))
        .containsExactly("18,8.0,min,true");
    assertThat(sql("select bool_and(valid) from outcomes where period = 'day'"))
        .containsExactly("true");
    assertThat(sql("select distinct reason from missing_outcomes where outcome = 'broken'"))
        .singleElement()
        .asString()
        .contains("nothing");
    load("reference_label: none");
    assertThat(
            sql(
                "select distinct outcome from outcomes where outcome similar to 'twice|amplitude.*|co_con.*' union select outcome from missing_outcomes where outcome = 'broken'"))
        .isEmpty();
  }

  @Test
  @Order(3)
  void mendingReprocessingAndWithdrawalReachThemAsARebuildWould() throws IOException {
    String wear =
        "select day, value from outcomes where subject = 's1' and outcome in ('wear_minutes', 'daytime_wear_minutes') and day < '2026-03-20' order by day, outcome";
    manual
        .call(
            "recording",
            "set",
            "start=2026-03-05T07:59:00",
            "--subject",
            "s1",
            "--recording",
            "s1-baseline-emg.csv",
            "--yes")
        .succeeds();
    manual
        .call(
            "recording",
            "exclude",
            "--subject",
            "s1",
            "--session",
            "week-2",
            "--reason",
            "test",
            "--yes")
        .succeeds();
    assertThat(sql(wear))
        .containsExactly(
            "2026-03-02,0.0",
            "2026-03-02,2.0",
            "2026-03-03,0.0",
            "2026-03-03,1.0",
            "2026-03-05,3.0",
            "2026-03-05,4.0");
    manual.call("reprocess", "--subject", "s2", "--recipe", "default").succeeds();
    assertThat(
            sql(
                "select distinct reason from missing_outcomes where subject = 's2' and outcome = 'tremor_percent'"))
        .singleElement()
        .asString()
        .contains("--tremor");
    assertThat(manual.call("withdraw", "s3", "--yes").succeeds().out())
        .contains("The export of outcomes in");

    List<String> kept = sql("from outcomes order by all");
    assertThat(kept).noneMatch(row -> row.contains(",s3,"));
    manual.call("outcomes", "refresh", "--all").succeeds();
    assertThat(sql("from outcomes order by all")).isEqualTo(kept);
  }

  @Test
  @Order(4)
  void aWalkThatInsolesAndAnAccelerometerBothSeeCountsOnce() {
    manual
        .call("simulate", folder.resolve("walk"), "--profile", "body-network", "--length", "100s")
        .succeeds();
    manual.call("run", folder.resolve("walk")).succeeds();
    assertThat(sql("select count(distinct modality) from bouts where kind = 'walking'"))
        .containsExactly("2");
    assertThat(
            sql(
                "select round(value, 2) from outcomes where outcome in ('cadence', 'strides', 'walking_bouts') order by outcome"))
        .isEqualTo(
            sql(
                "select round(unnest([avg(cadence), sum(strides), count(*)]), 2) from bouts where kind = 'walking' and modality = 'foot-force'"));
  }
}
