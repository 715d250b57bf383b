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

  private static final int TABLET = 768;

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
    assertThat(console()).isEmpty();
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
   * Requires units on all axes and no sideways scrolling on a tablet, and leaves a picture in
   * target/pages.
   */
  void looksRight(String name) throws IOException {
    assertThat(
            (List<?>)
                driver.executeScript(
                    "return [...(typeof plots == 'object' ? plots : [])].filter(([node, plot]) => node.isConnected && !node.closest('.row')).flatMap(([, plot]) => plot.axes.map(axis => axis.label))"))
        .allSatisfy(label -> assertThat((String) label).matches(".+ \\(.+\\)"));
    Path pictures = Files.createDirectories(Call.ROOT.resolve("cli/target/pages"));
    resize(TABLET, 900);
    assertThat(driver.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    resize(
        TABLET,
        ((Number) driver.executeScript("return document.documentElement.scrollHeight")).intValue());
    Files.write(pictures.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    resize(1280, 900);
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
