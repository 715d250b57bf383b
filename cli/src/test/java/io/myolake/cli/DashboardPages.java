package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.myolake.dashboard.Observer;
import io.myolake.dashboard.StatusServer;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.pipeline.ServiceLoop;
import io.myolake.settings.Settings;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/**
 * Opens each page on the home that the manual leaves: the demo, and a matrix, a walk and a beacon.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class DashboardPages {
  private static final String EVIL =
      "<img src=x onerror=\"document.title='run'\"></script>&amp;%$study";
  private static final String DAY =
      "recording?study=demo&subject=p1&session=day1&recording=gestures";

  private final Path folder;
  private final Manual manual;
  private Browser browser;
  private Observer observer;
  private StatusServer server;

  DashboardPages(Path folder, Manual manual) {
    this.folder = folder;
    this.manual = manual;
  }

  @BeforeAll
  void serve() throws IOException {
    browser = new Browser(folder);
    storeOddNames();
    trainModels();
    observer = ServiceLoop.bystander(new HomeFolder(manual.home(), Settings.NONE));
    observer.look();
    server = new StatusServer(Settings.NONE, 0, observer);
  }

  private void storeOddNames() throws IOException {
    Random random = new Random(1);
    // A band with a dead channel, a lost second, and a line that cannot be read.
    Files.write(
        folder.resolve("evil.csv"),
        Stream.concat(
                Stream.of("<b>a</b>,<i>b</i>,c"),
                IntStream.range(0, 4000)
                    .mapToObj(
                        i ->
                            i == 500
                                ? "1,<hr>,1"
                                : i / 200 == 10
                                    ? ",,"
                                    : random.nextInt(99) + ",7," + random.nextInt(99)))
            .toList());
    manual
        .call(
            "run",
            folder.resolve("evil.csv"),
            "--study",
            "<u>",
            "--subject",
            EVIL,
            "--session",
            EVIL,
            "--recording",
            EVIL,
            "--label",
            EVIL,
            "--rate",
            200)
        .succeeds();
  }

  private void trainModels() {

    manual
        .call(
            "dataset",
            "create",
            "days",
            "--study",
            "simulated",
            "--subject",
            "s5",
            "--split",
            "session")
        .succeeds();
    manual.call("train", "days", "--evaluate", "days").succeeds();
    manual
        .call(
            "dataset",
            "create",
            "gestures",
            "--study",
            "demo",
            "--subject",
            "p1",
            "--split",
            "repetition")
        .succeeds();
    manual.call("train", "gestures", "--promote").succeeds();
  }

  @AfterAll
  void stop() throws IOException {
    Browser opened = browser;
    Observer watching = observer;
    StatusServer serving = server;
    try (opened;
        watching;
        serving) {
      assertThat(opened == null || opened.console().isEmpty()).isTrue();
    }
  }

  private Browser open(String page) {
    return browser.open(server.url() + "/" + page);
  }

  private double number(String query) {
    return Double.parseDouble(Call.sql(manual.home(), query).get(0));
  }

  @Test
  void theStudyShowsEachSubjectsDays() throws IOException {
    open("?study=demo&until=2026-01-07");
    assertThat(browser.section("Wear and quality"))
        .containsPattern("p1\\s+90 s\\s+99 %\\s+2026-01-07\\s+p2");
    assertThat(browser.all(".days svg"))
        .extracting(bars -> bars.getDomAttribute("aria-label"))
        .containsExactly("Worn on 3 of 14 days", "Worn on 3 of 14 days");
    // The model of p1 reads plain features, and on day 3 the band is turned.
    assertThat(browser.section("Needs attention"))
        .contains("1 of 2 subjects")
        .containsPattern("p1\\s+Needs calibration\\s*gestures .* session day3");
    assertThat(browser.section("Pipeline")).contains("not running", "Last commit");
    browser.looksRight("study");
    assertThat(open("?study=demo&until=2026-01-10").section("Needs attention"))
        .containsPattern("p2\\s+Not worn\\s*Last worn 8\\d h ago");
    assertThat(open("?study=demo&until=2026-02-01").section("Needs attention"))
        .containsPattern("Stopped\\s*Not worn for over 14 days: p1, p2");
  }

  @Test
  void todayEndsNow() {
    String now =
        open("?study=demo&until=" + LocalDate.now(ZoneOffset.UTC))
            .text("main")
            .replaceFirst("(?s).*As of (\\S+) (\\S+) UTC.*", "$1T$2:00Z");
    assertThat(Instant.parse(now)).isBeforeOrEqualTo(Instant.now());
  }

  @Test
  void eachReasonForAttentionHasItsRule() {
    String script =
        """
   const [time, before] = ['2026-03-10T12:00:00Z', '2026-03-08T11:00:00Z'];
   const subjects = [
     {subject: 'never', last_data: before, last_worn: null},
          {subject: 'short', wear_hours: 2, today: 1, last_worn: time, days: '1 9000 9000 99,2 3600 3600 99,3 9000 9000 99'},
          {subject: 'done', finished: true, last_worn: before},
          {subject: 'less', today: 0, last_worn: time, days: '1 600 600 99,2 3600 3600 99,3 3600 3600 99,4 3600 3600 99'},
          ...['off', 'quiet', 'decayed', 'fine'].map(subject => ({subject, last_worn: time}))];
        const list = attention(
          {study: 's', time, present: true, subjects, visits: [], faults: [{subject: 'off', kind: 'off'}], troubles: [{subject: 'decayed'}], dormant_days: 14},
          {time, devices: [{study: 's', subject: 'quiet', state: 'silent', last_frame: time}]});
   return [...list.querySelectorAll('tbody tr')].map(row => [...row.querySelectorAll('td > a, .tag')].map(node => node.textContent).join(': '));
   """;
    assertThat(open("?study=demo").driver.executeScript(script))
        .isEqualTo(
            List.of(
                "quiet: Silent",
                "off: Off the skin",
                "never: Not worn",
                "decayed: Needs calibration",
                "short: Worn less",
                "less: Worn less"));
  }

  @Test
  void aBadElectrodeLeadsToItsSignal() throws IOException {
    assertThat(open("?study=simulated&until=2026-01-05").section("Needs attention"))
        .containsPattern("No contact\\s*ch6 of emg");
    browser.looksRight("attention");
    assertThat(browser.follow("ch6 of emg").text(".lane[aria-label=lead-off]"))
        .contains("channel 6");
    assertThat(browser.all(".lane[aria-label=Gaps] i")).isNotEmpty();
    browser.looksRight("faults");
    assertThat(browser.choose("Stream", "f").section("Force map"))
        .contains("cell 1 to 42", "Module 32");
    browser.looksRight("force");
  }

  @Test
  void aSubjectShowsWhatCorrectionDid() throws IOException {
    open("?study=demo&until=2026-01-07").follow("p1");
    assertThat(browser.plot("Rotation").get(1)[2]).isCloseTo(110, within(10.0));
    assertThat(browser.plot("Gain")).hasSize(9);
    String mean =
        "select avg(%s[3]) from features where study = 'demo' and subject = 'p1' and session = 'day3' and stream = 'emg' and not list_contains(flags, 'warm-up')";
    assertThat(browser.plot("Before correction").get(3)[2])
        .isCloseTo(number(mean.formatted("mav")), withinPercentage(0.01));
    assertThat(browser.plot("After correction").get(3)[2])
        .isCloseTo(number(mean.formatted("mav_corrected")), withinPercentage(0.01));
    assertThat(browser.section("Gait")).contains("No walk has been found");
    browser.looksRight("subject");
    browser.choose("Feature", "w");
    assertThat(browser.driver.switchTo().activeElement().getDomAttribute("name"))
        .isEqualTo("Feature");
    assertThat(
            browser
                .open(browser.driver.getCurrentUrl())
                .plot("Before correction: wl (mV)")
                .get(3)[2])
        .isCloseTo(number(mean.formatted("wl")), withinPercentage(0.01));
  }

  @Test
  void aSubjectShowsAccuracyFatigueAndGait() throws IOException {
    List<double[]> accuracy = open("subject?study=simulated&subject=s5").plot("days, version 1");
    assertThat(accuracy.get(0)).containsExactly(2);
    assertThat(accuracy.get(1)[0])
        .isCloseTo(number("select 100 * plain from evaluations"), within(1e-9));
    assertThat(accuracy.get(2)[0]).isGreaterThan(accuracy.get(1)[0] + 20);
    assertThat(browser.plot("Its change during the hold").get(1)[0]).isNegative();
    browser.looksRight("trends");
    assertThat(open("subject?study=simulated&subject=s1").plot("Cadence").get(1)[0])
        .isBetween(80.0, 130.0);
  }

  @Test
  void aRecordingZoomsDownToItsSamples() throws IOException {
    open(DAY);
    assertThat(browser.text(".lane[aria-label=Labels]")).contains("fist");
    assertThat(browser.all(".lane[aria-label=Contractions] i"))
        .hasSize(
            (int)
                number(
                    "select count(*) from contractions where study = 'demo' and subject = 'p1' and session = 'day1'"));
    String own =
        " from samples where study = 'demo' and subject = 'p1' and session = 'day1' and stream = 'emg'";
    assertThat(Arrays.stream(browser.plot("ch2, in mV").get(1)).max().orElseThrow())
        .isCloseTo(number("select max(channels[2])" + own), withinPercentage(0.001));
    // The band-pass has taken the lowest frequencies, which are in dB.
    assertThat(browser.plot("Filtered: Power").get(1)[3])
        .isLessThan(browser.plot("Raw: Power").get(1)[3] - 30);
    browser.looksRight("recording");
    open(DAY + "&from=10&to=10.16").press("Zoom in");
    assertThat(browser.driver.getCurrentUrl()).endsWith("&from=10.060000&to=10.100000");
    assertThat(browser.section("Signals")).contains("Every sample is drawn");
    double[] drawn = browser.plot("ch2, in mV").get(1);
    assertThat(IntStream.range(0, drawn.length / 2).mapToObj(i -> (float) drawn[2 * i]))
        .containsExactlyElementsOf(
            Call.sql(
                    manual.home(),
                    "select channels[2]::float"
                        + own
                        + " and sample between 10060 and 10099 order by sample")
                .stream()
                .map(Float::valueOf)
                .toList());
    browser.all(".signals").get(0).sendKeys(Keys.HOME, Keys.ARROW_RIGHT, Keys.ARROW_RIGHT);
    String read = browser.text(".readout");
    assertThat(read).startsWith("10.062 s (");
    assertThat(Double.parseDouble(read.replaceFirst("(?s).*ch2 raw = (\\S+).*", "$1")))
        .isCloseTo(drawn[4], within(1e-6));
    new Actions(browser.driver).moveToElement(browser.all(".u-over").get(0)).perform();
    assertThat(browser.text(".readout")).startsWith("10.08 s");
    assertThat(browser.numbers("Signals")).hasSize(40);
    browser.looksRight("samples");
    new Actions(browser.driver).dragAndDropBy(browser.all(".u-over").get(0), 300, 0).perform();
    assertThat(browser.settled().driver.getCurrentUrl())
        .contains("&from=10.0")
        .doesNotContain("10.060000");
  }

  @Test
  void aRecordingShowsItsStridesOrItsTrack() throws IOException {
    assertThat(open("subject?study=simulated&subject=s1").follow("walk").section("Strides"))
        .contains(
            (int) number("select count(*) from current_strides where recording = 'walk'")
                + " strides in view");
    assertThat(browser.all(".lane[aria-label^=Stance] i"))
        .hasSize((int) number("select count(*) from current_strides where recording = 'walk'"));
    browser.looksRight("strides");
    assertThat(open("subject?study=simulated&subject=s1").follow("air").plot("Position").get(1)[0])
        .isCloseTo(
            number("select arg_min(x, first_sample) from tracks where recording = 'air'"),
            within(0.005));
    browser.looksRight("track");
  }

  @Test
  void modelsShowTheirOriginAndScores() throws IOException {
    String score =
        String.format(
            Locale.ROOT,
            "%.1f %%",
            number("select 100 * score from models where name = 'gestures' and version = 1"));
    open("?study=demo").follow("Datasets and models");
    assertThat(browser.section("Models")).contains("gestures 1", "predicts", "lda", score);
    assertThat(browser.section("Datasets"))
        .contains("gestures", "of emg, plain", "Recipe " + Recipe.defaults().id())
        .doesNotContain("days");
    assertThat(browser.follow("gestures 1").section("gestures 1 of p1")).contains(score, "fist");
    browser.looksRight("models");

    manual.call("train", "gestures").succeeds();
    browser.awaitText("section[aria-label=Models]", "gestures 2");
  }

  @Test
  void namesLikeHtmlStayText() throws IOException {
    assertThat(open("?study=%3Cu%3E").text("main"))
        .contains("Study <u>", EVIL, "<i>b</i> of emg", "\"<hr>\"");
    assertThat(browser.follow(EVIL).text("h1")).isEqualTo("Subject " + EVIL);
    assertThat(browser.text("select[name=Label]")).contains(EVIL);
    assertThat(browser.follow(EVIL).text(".lane[aria-label=Labels]")).contains(EVIL);
    assertThat(browser.text(".row span, .u-legend")).contains("<b>a</b>", "<i>b</i>");
    assertThat(browser.all("img, b, u, hr")).isEmpty();
    manual.call("report", "--study", "<u>", "--out", folder.resolve("evil.html")).succeeds();
    assertThat(browser.open(folder.resolve("evil.html").toUri().toString()).text("main"))
        .contains(EVIL, "<i>b</i> of emg");
    assertThat(browser.all("img, b, i, u, hr")).isEmpty();
  }

  @Test
  void theReportStandsAlone() throws IOException {
    manual
        .call("report", "--study", "simulated", "--out", folder.resolve("report.html"))
        .succeeds();
    assertThat(browser.open(folder.resolve("report.html").toUri().toString()).text("main"))
        .contains("Study simulated", "s5", "days 1", "Written by Myolake");
    assertThat(browser.all("a, [src], link[rel=stylesheet]")).isEmpty();
    browser.looksRight("report");
    assertThat(manual.call("report", "--study", "none").err())
        .contains("Cannot find the study \"none\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "?study=none | Cannot find the study \"none\". Choose from the Study page",
        "?until=soon | Invalid until \"soon\"",
        "?days=0 | Invalid days \"0\" in the address: must be a number from 1 to 3660",
        "subject?study=default&subject=p07 | Cannot find subject \"p07\"",
        "recording?study=demo&subject=p1 | Missing session in the address",
        "recording?study=demo&subject=p1&session=day9&recording=x | Cannot find recording \"x\"",
        "models?study=demo&model=x | Cannot find this model",
        "models?study=%3Cu%3E | None yet. Make one with myolake dataset create",
        "live | No pipeline is running here"
      })
  void whatIsMissingSaysWhatToDo(String page, String words) {
    assertThat(open(page).text("main")).contains(words);
  }

  @Test
  void pagesThatAreLeftOpenFollowTheServicesState() {
    try {
      open("?study=demo");
      observer.service(new Observer.Service("starting", null, null));
      browser.awaitText("section[aria-label=Pipeline]", "The pipeline is starting");
      observer.service(new Observer.Service("paused", null, null));
      assertThat(open("live").text("main")).contains("has paused", "goes on by itself");
      observer.service(new Observer.Service("stopping", null, null));
      browser.awaitText("main", "The pipeline is stopping");
    } finally {
      observer.service(new Observer.Service("idle", null, null));
    }
  }

  @Test
  void theCommandServesAnEmptyHomeAndLeavesItSo() throws Exception {
    try (Daemon dashboard =
        new Daemon(
            folder, "dashboard", "--home", folder.resolve("empty"), "--port", Call.freePort())) {
      assertThat(browser.open(dashboard.saying("Ctrl-C").found("at (\\S+)\\.")).text("main"))
          .contains("There are no recordings yet. Store some with myolake run");
      browser.awaitText("section", "not running");
      dashboard.stop();
    }
    assertThat(folder.resolve("empty")).doesNotExist();
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aProducerInPythonShowsLiveAndLandsInTheTables() throws Exception {
    new LiveBand(folder, manual, browser).follow();
  }
}
