package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Debian's Chromium without a window, which can reach loopback alone. */
final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private static final int PHONE = 360;

  final ChromeDriver driver;

  Browser(Path folder) throws IOException {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Needs.program("chromium").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--no-proxy-server",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1280,900",
                "--user-data-dir=" + Files.createTempDirectory(folder, "chromium"));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption("prefs", Map.of("download.default_directory", folder.toString()));
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Needs.program("chromedriver").toFile())
                .usingAnyFreePort()
                .build(),
            options);
  }

  Browser open(String address) {
    driver.get(address);
    return settled();
  }

  /** Returns once the page has all its data, and requires a clean console. */
  Browser settled() {
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .until(() -> all("[aria-busy=true]").isEmpty());
    assertThat(console()).as(() -> text(".error")).isEmpty();
    return this;
  }

  List<String> console() {
    return driver.manage().logs().get("browser").getAll().stream().map(Object::toString).toList();
  }

  /** Follows a link by keyboard. */
  Browser follow(String words) {
    WebElement link = driver.findElement(By.linkText(words));
    String target = link.getDomProperty("href");
    link.sendKeys(Keys.ENTER);
    await().atMost(PATIENCE).until(() -> target.equals(driver.getCurrentUrl()));
    return settled();
  }

  Browser press(String button) {
    driver.findElement(By.xpath("//button[.='" + button + "']")).sendKeys(Keys.ENTER);
    return settled();
  }

  /** Opens a chart's table by keyboard, and gives its rows with tabs between the cells. */
  List<String> numbers(String title) {
    String summary = "summary[aria-label='Numbers of " + title + "']";
    driver.findElement(By.cssSelector(summary)).sendKeys(Keys.ENTER);
    awaitText(summary + " + div", "Download CSV");
    return text(summary + " + div tbody tr").lines().toList();
  }

  /** Chooses by typing, as with a keyboard. */
  Browser choose(String list, String keys) {
    driver.findElement(By.name(list)).sendKeys(keys);
    return settled();
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  /** The text of all that matches, read at one instant. */
  String text(String selector) {
    return (String)
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(node => node.innerText).join('\\n')",
            selector);
  }

  String section(String title) {
    return text("section[aria-label='" + title + "']");
  }

  void awaitText(String selector, String pattern) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(text(selector)).containsPattern(pattern));
  }

  /**
   * What the first plot whose description begins so draws: x, and then each series, with NaN for no
   * value.
   */
  List<double[]> plot(String description) {
    List<?> data =
        (List<?>)
            driver.executeScript(
                "return [...plots].find(([node]) => node.isConnected && node.ariaLabel.startsWith(arguments[0]))?.[1].data",
                description);
    assertThat(data).as(description).isNotNull();
    return data.stream()
        .map(
            series ->
                ((List<?>) series)
                    .stream()
                        .mapToDouble(
                            value -> value == null ? Double.NaN : ((Number) value).doubleValue())
                        .toArray())
        .toList();
  }

  /**
   * Requires units on all axes and no sideways scrolling on a phone, and with MYOLAKE_PICTURES set
   * leaves pictures in target/pages.
   */
  void looksRight(String name) throws IOException {
    assertThat(
            (List<?>)
                driver.executeScript(
                    "return [...(typeof plots == 'object' ? plots : [])].filter(([node, plot]) => node.isConnected && !node.closest('.row')).flatMap(([, plot]) => plot.axes.map(axis => axis.label))"))
        .allSatisfy(label -> assertThat((String) label).matches(".+ \\(.+\\)"));
    Path pictures = Files.createDirectories(Call.ROOT.resolve("cli/target/pages"));
    for (int width : new int[] {PHONE, 1280}) {
      resize(width, 900);
      assertThat(driver.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
          .as(name + " at " + width)
          .isEqualTo(true);
      // Pictures take time, so they are made for those who ask.
      if (System.getenv("MYOLAKE_PICTURES") != null) {
        resize(
            width,
            ((Number) driver.executeScript("return document.documentElement.scrollHeight"))
                .intValue());
        Files.write(
            pictures.resolve(name + "-" + width + ".png"),
            driver.getScreenshotAs(OutputType.BYTES));
        resize(width, 900);
      }
    }
    assertThat(console()).isEmpty();
  }

  private void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    driver.executeAsyncScript(
        "requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(arguments[0])))");
  }

  @Override
  public void close() {
    driver.quit();
  }
}
