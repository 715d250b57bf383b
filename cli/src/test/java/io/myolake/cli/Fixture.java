package io.myolake.cli;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.agent.live.Messages;
import io.myolake.agent.spool.Spool;
import io.myolake.agent.spool.SpoolReader;
import io.myolake.cli.output.Console;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.ingest.IngestRun;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Settings;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * Makes the files that {@link UpgradeTest} opens. Once a release has been made with them they are
 * never made again: a new format gets a fixture of its own. Call it with the zip file to write.
 */
final class Fixture {
  static final int SAMPLES = 40 * Load.RATE;
  static final RecordingId OPEN = new RecordingId("default", "p1", "day2", "live");
  static final Instant SECOND_DAY = Instant.parse("2026-01-02T09:00:00Z");

  private Fixture() {}

  static Path day(Path folder, int number) throws IOException {
    return Load.recording(folder.resolve("day" + number + ".csv"), SAMPLES, new Random(number));
  }

  static void runFirstDay(Path folder, Path home) throws IOException {
    Call.of(
            "run",
            day(folder, 1),
            "--rate",
            Load.RATE,
            "--layout",
            "ring",
            "--subject",
            "p1",
            "--session",
            "day1",
            "--recording",
            "file",
            "--start",
            "2026-01-01T09:00:00Z",
            "--step",
            "200ms",
            "--home",
            home)
        .succeeds();
  }

  /**
   * A whole recording, a dataset, a promoted model, an enrolled agent, and a recording of which a
   * third each is in the job's state, the broker and the spool.
   */
  public static void main(String[] args) throws Exception {
    Path folder = Files.createTempDirectory("fixture");
    Path home = Files.createDirectories(folder.resolve("home"));
    Files.writeString(home.resolve("settings.yaml"), "version: 1\nbroker: {login: password}\n");
    runFirstDay(folder, home);
    Call.of("dataset", "create", "first", "--split", "none", "--home", home).succeeds();
    Call.of("train", "first", "--promote", "--home", home).succeeds();
    Call.of("enrol", "band", "--out", folder.resolve("band.yaml"), "--home", home).succeeds();

    leaveOpen(home, day(folder, 2), Load.RATE, OPEN, SECOND_DAY, () -> {});
    zip(home, Path.of(args[0]));
    System.exit(0);
  }

  /**
   * Leaves a third each of a live recording in the job's state, the broker and the spool.
   *
   * @param afterTheJob runs when the job has stopped for the last time
   */
  static void leaveOpen(
      Path home, Path file, int rate, RecordingId id, Instant start, Runnable afterTheJob)
      throws Exception {
    Spools.fill(home.resolve("spool"), file, rate, id, start);
    try (Spool spool = new Spool(home.resolve("spool"), 1 << 30);
        SpoolReader reader = spool.reader(Messages.NONE)) {
      List<SpoolReader.Item> items = new ArrayList<>();
      for (SpoolReader.Item item = reader.next(0); item != null; item = reader.next(0)) {
        items.add(item);
      }
      int third = items.size() / 3;
      Files.write(home.resolve("frame"), items.get(0).frame());
      IngestRun.live(
          new HomeFolder(home, Settings.NONE),
          Recipe.of(null, Map.of("step", "200ms")),
          Set.of("default"),
          kafka -> send(kafka, items.subList(0, third)),
          Console.plain(new PrintWriter(System.err)));
      afterTheJob.run();
      try (EmbeddedKafka broker = EmbeddedKafka.start(home.resolve("kafka"))) {
        send(broker.clientSettings(), items.subList(third, 2 * third));
      }
      spool.acknowledge(items.get(2 * third - 1).end());
    }
  }

  private static void send(Map<String, String> kafka, List<SpoolReader.Item> items)
      throws IOException {
    try (FrameSender sender = new FrameSender(kafka)) {
      for (SpoolReader.Item item : items) {
        sender.send(item.content());
      }
      sender.flush();
    }
  }

  /** Without logs, and without the broker's key, which is made anew. */
  static void zip(Path home, Path file) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file));
        Stream<Path> paths = Files.walk(home)) {
      for (Path path : paths.filter(Files::isRegularFile).sorted().toList()) {
        String name = home.relativize(path).toString();
        if (!name.matches("myolake\\.log.*|keys/.*")) {
          zip.putNextEntry(new ZipEntry(name));
          Files.copy(path, zip);
        }
      }
    }
  }

  static Path unzip(String name, Path home) throws IOException {
    try (ZipInputStream zip = new ZipInputStream(Fixture.class.getResourceAsStream(name))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Files.createDirectories(home.resolve(entry.getName()).getParent());
        Files.copy(zip, home.resolve(entry.getName()));
      }
    }
    return home;
  }
}
