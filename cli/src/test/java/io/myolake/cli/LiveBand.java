package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Watches the example producer on the Live page, as it sends, dies and comes back. */
record LiveBand(Path folder, Manual manual, Browser browser) {
  void follow() throws Exception {
    Needs.met(
        Files.exists(Path.of("/usr/lib/python3/dist-packages/avro"))
            && Files.exists(Path.of("/usr/lib/python3/dist-packages/kafka")),
        "python3-avro and python3-kafka");
    int port = Call.freePort();
    try (Daemon up =
        new Daemon(folder, "up", "--home", manual.home(), "--kafka-port", port).saying("Up: ")) {
      String url = up.found("dashboard is at (\\S+),");
      assertThat(manual.call("dashboard").succeeds().out()).contains(url);
      assertThat(browser.open(url + "live").text("main")).contains("No device is sending");
      Process producer =
          new ProcessBuilder(
                  "/usr/bin/python3",
                  Call.ROOT.resolve("examples/producer.py").toString(),
                  "127.0.0.1:" + port,
                  "demo",
                  "p1",
                  "25")
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("producer.log").toFile())
              .start();
      try {
        browser.awaitText(
            "main",
            "(?s)p1 · example.*Prediction of gestures\\s+\\w+ \\(\\d+ %\\).*rms round the limb.*ch8: good");
        assertThat(browser.plot("ch1, in mV").get(1)).hasSizeGreaterThan(20);
        assertThat(browser.all(".ring polygon.plain")).hasSize(1);
        browser.looksRight("live");
        diesAndComesBack(producer);

        // A file's frames share the topic, and its windows the subject.
        CompletableFuture<Call> run =
            CompletableFuture.supplyAsync(
                () ->
                    manual.call(
                        "run",
                        folder.resolve("day1/grip.csv"),
                        "--study",
                        "demo",
                        "--subject",
                        "p1",
                        "--session",
                        "file",
                        "--rate",
                        1000));
        await()
            .during(Duration.ofSeconds(2))
            .until(() -> browser.text("main").contains("ch8: good"));
        assertThat(browser.open(url + "live?study=simulated").text("main"))
            .contains("Only the devices of study simulated are shown");
        browser.open(url + "live");
        run.get().succeeds();
        assertThat(producer.waitFor())
            .as(Files.readString(folder.resolve("producer.log")))
            .isZero();
      } finally {
        producer.destroyForcibly();
      }
      browser.awaitText("main", "No device is sending");
      await()
          .atMost(Daemon.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .until(
              () ->
                  Call.sql(
                          manual.home(),
                          "select samples, windows from totals natural join recordings where device = 'example'")
                      .equals(List.of("25000,497")));
      assertThat(browser.open(url + "?study=demo").section("Pipeline")).contains("running", "Lag");
      browser.open("about:blank");
      up.stop();
    }
  }

  private void diesAndComesBack(Process producer) throws Exception {
    new ProcessBuilder("sh", "-c", "kill -STOP " + producer.pid()).start().waitFor();
    browser.awaitText("main", "(?s)p1 · example.*Silent since \\d{4}-");
    assertThat(browser.text("main")).doesNotContain("good");
    browser.looksRight("silent");

    new ProcessBuilder("sh", "-c", "kill -CONT " + producer.pid()).start().waitFor();
    browser.awaitText("main", "ch8: good");
    assertThat(browser.text("main")).doesNotContain("Silent");
  }
}
