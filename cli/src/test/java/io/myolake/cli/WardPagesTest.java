package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.dashboard.Observer;
import io.myolake.dashboard.StatusServer;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.pipeline.ServiceLoop;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard of a ward on which things go wrong, against what SQL says of it. */
@Tag("slow")
@Timeout(300)
class WardPagesTest {
  private static final ZoneId ZONE = ZoneId.of("Asia/Kathmandu");
  private static final Instant NOW = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private static final int RATE = 200;

  @TempDir static Path folder;
  private static final List<String> MANIFEST =
      new ArrayList<>(List.of("file,subject,session,start,placement"));
  private static Manual manual;
  private static Browser browser;
  private static Observer observer;
  private static StatusServer server;

  /** What the last of four electrodes gives. */
  private enum Electrode {
    SOUND,
    HUM,
    ONE_COUNT,
    FLAT
  }

  @BeforeAll
  static void storeAWard() throws Exception {
    browser = new Browser(folder);
    manual = new Manual(folder);
    Instant midnight =
        LocalDate.ofInstant(NOW.minusSeconds(100), ZONE).atStartOfDay(ZONE).toInstant();
    record("both", "s", midnight.minusSeconds(40), "left arm", 100, Electrode.SOUND);
    record("both", "s", midnight.minusSeconds(10), "right arm", 100, Electrode.ONE_COUNT);
    record("changed", "morning", NOW.minusSeconds(900), "left arm", 40, Electrode.FLAT);
    record("changed", "later", NOW.minusSeconds(600), "right arm", 20, Electrode.SOUND);
    record("humming", "s", NOW.minusSeconds(600), "left arm", 20, Electrode.HUM);
    record("ahead", "s", NOW.plus(Duration.ofDays(400)), "", 10, Electrode.SOUND);
    record("idle", "s", NOW.minus(Duration.ofHours(71)), "", 10, Electrode.SOUND);
    record("idle", "loose", NOW.minusSeconds(600), "", 11, Electrode.SOUND);
    record("finished", "s", NOW.minus(Duration.ofDays(5)), "", 10, Electrode.FLAT);
    for (int day : new int[] {1, 2, 10}) {
      Files.setLastModifiedTime(
          record("undated", "day" + day, null, "", 10, Electrode.SOUND),
          FileTime.from(NOW.minus(Duration.ofDays(day))));
    }
    LocalDate today = LocalDate.ofInstant(NOW, ZONE);
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"),
            """
    time_zone: %s
    visits: [{name: week-1, day: 7, tolerance: 2}]
    subjects: {finished: {finished: true}, awaited: {enrolled: %s}, absent: {enrolled: %s}}
    """
                .formatted(ZONE, today.minusDays(7), today.minusDays(12)));
    manual.call("study", "load", study).succeeds();
    manual
        .call(
            "run",
            "--manifest",
            Files.write(folder.resolve("manifest.csv"), MANIFEST),
            "--rate",
            RATE,
            "--correction",
            "none",
            "--muscles",
            "none,none,none,biceps brachii")
        .succeeds();
    manual
        .call(
            "recording",
            "exclude",
            "--subject",
            "idle",
            "--session",
            "loose",
            "--reason",
            "band loose",
            "--yes")
        .succeeds();
    Path labels =
        Files.write(
            folder.resolve("labels.csv"), List.of("start,end,label", "2,16,open", "6,9,fist"));
    manual
        .call("annotate", labels, "--subject", "humming", "--session", "s", "--recording", "4.csv")
        .succeeds();

    observer = ServiceLoop.bystander(new HomeFolder(manual.home(), Settings.NONE));
    observer.look();
    server = new StatusServer(Settings.NONE, 0, observer);
  }

  /** The muscles work for every second of two. */
  private static Path record(
      String subject, String session, Instant start, String placement, int seconds, Electrode last)
      throws IOException {
    String name = MANIFEST.size() - 1 + ".csv";
    Random random = new Random(MANIFEST.size());
    MANIFEST.add(String.join(",", name, subject, session, Objects.toString(start, ""), placement));
    List<String> lines = new ArrayList<>(List.of("c1,c2,c3,c4"));
    for (int i = 0; i < seconds * RATE; i++) {
      int strength = i / RATE % 2 == 0 ? 5 : 100;
      LongSupplier muscle = () -> Math.round(strength * random.nextGaussian());
      long odd =
          switch (last) {
            case SOUND -> muscle.getAsLong();
            case HUM ->
                Math.round(15 * Math.sin(2 * Math.PI * 50 * i / RATE + 1) + random.nextGaussian());
            case ONE_COUNT -> random.nextInt(3) - 1;
            case FLAT -> 0;
          };
      lines.add(
          muscle.getAsLong() + "," + muscle.getAsLong() + "," + muscle.getAsLong() + "," + odd);
    }
    return Files.write(folder.resolve(name), lines);
  }

  @AfterAll
  static void stop() throws IOException {
    Browser opened = browser;
    Observer watching = observer;
    StatusServer serving = server;
    try (opened;
        watching;
        serving) {
      assertThat(opened == null || opened.console().isEmpty()).isTrue();
    }
  }

  private static Browser open(String page) {
    return browser.open(server.url() + "/" + page);
  }

  /** Each day's subject, date, minutes and quality. */
  private static List<String> outcomes(String condition) {
    return Call.sql(
        manual.home(),
        """
    select concat_ws(chr(9), subject, day, format('{:g}', round(max(value) filter (outcome = 'wear_minutes'), 2)),
      round(max(value) filter (outcome = 'quality_percent'))::int)
    from outcomes where period = 'day' and %s group by subject, day"""
            .formatted(condition));
  }

  @Test
  void bothPagesGiveTheWearOfOutcomes() throws IOException {
    assertThat(open("").numbers("Wear and quality"))
        .hasSizeGreaterThan(5)
        .containsExactlyInAnyOrderElementsOf(outcomes("subject != 'ahead'"));
    browser.press("Download CSV");
    await().until(() -> Files.exists(folder.resolve("Wear-and-quality.csv")));
    assertThat(Files.readAllLines(folder.resolve("Wear-and-quality.csv")))
        .anyMatch(line -> line.matches("\"both\",\"[-\\d]+\",1.5,\\d+"));
    browser.looksRight("ward");

    for (String subject : List.of("both", "changed")) {
      assertThat(open("subject?study=default&subject=" + subject).numbers("Wear and quality"))
          .containsExactlyInAnyOrderElementsOf(outcomes("subject = '" + subject + "'"));
    }
    assertThat(browser.numbers("Quality of each band"))
        .satisfiesExactly(
            row -> assertThat(row).matches(".*\t7[\\d.]+\t–"),
            row -> assertThat(row).matches(".*\t–\t(100|9[\\d.]+)"));
    assertThat(browser.text("select[name=Stream]")).contains("emg, left arm", "emg, right arm");
    browser.looksRight("bands");
  }

  @Test
  void attentionListsEachTroubleTheMostUrgentFirst() {
    assertThat(open("").text(".attention td:first-child").lines())
        .containsExactly("ahead", "idle", "both", "humming", "absent", "awaited");
    assertThat(browser.section("Needs attention"))
        .contains("Clock is ahead", "Last worn 71 h ago", "Visit missed", "Visit due")
        .containsPattern("No muscle signal\\s*c4 \\(biceps brachii\\) of emg, on right arm")
        .containsPattern("Hum\\s*c4 \\(biceps brachii\\) of emg, on left arm");
    assertThat(
            browser.driver.executeScript(
                "const box = document.querySelector('.of-attention'); return box.scrollHeight <= box.clientHeight"))
        .isEqualTo(true);
  }

  @Test
  void visitsExclusionsAndAmendmentsAreShown() {
    assertThat(open("").section("Visits")).contains("week-1", "awaited", "absent");
    assertThat(browser.section("Excluded recordings")).contains("idle / loose", "band loose");
    assertThat(browser.section("Amendments")).contains("exclude");
    assertThat(browser.follow("idle / loose / 7.csv").text("main"))
        .contains("This recording is excluded", ZONE.getId());
    assertThat(open("subject?study=default&subject=absent").section("Visits")).contains("missed");
  }

  @Test
  void sessionsWithoutADateGoByTheirNames() throws IOException {
    assertThat(open("subject?study=default&subject=undated").numbers("Quality of each band"))
        .extracting(row -> row.split("\t")[0])
        .containsExactly("day1", "day2", "day10");
    browser.looksRight("undated");
  }

  @Test
  void annotationsThatOverlapAreDrawnAsTheyCountAndKeepTheirColours() {
    open("recording?study=default&subject=humming&session=s&recording=4.csv");
    Supplier<List<String>> spans =
        () ->
            browser.all(".lane[aria-label=Annotated] i").stream()
                .map(span -> span.getText() + " " + span.getCssValue("background-color"))
                .toList();
    List<String> whole = spans.get();
    assertThat(whole)
        .extracting(span -> span.split(" ")[0])
        .containsExactly("open", "fist", "open");

    browser.press("Zoom in").press("Later");
    assertThat(spans.get()).containsExactly(whole.get(0));
  }

  @Test
  void aReportHoldsOnlyItsPeriod() throws IOException {
    LocalDate idle = LocalDate.ofInstant(NOW.minus(Duration.ofHours(71)), ZONE);
    Path report = folder.resolve("report.html");
    manual.call("report", "--from", idle.minusDays(1), "--to", idle, "--out", report).succeeds();

    assertThat(browser.open(report.toUri().toString()).text("main"))
        .contains("Period: " + idle.minusDays(1) + " to " + idle)
        .doesNotContain("Amendments");
    assertThat(browser.numbers("Wear and quality"))
        .containsExactlyElementsOf(outcomes("subject = 'idle' and day = '" + idle + "'"));
    assertThat(manual.call("report", "--from", idle, "--to", idle.minusDays(1)).err())
        .contains("is after --to");
  }
}
