package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.infra.Secrets;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/**
 * What a running service leaves in its home for other commands, in a file that only its owner may
 * read.
 *
 * @param url that of its routes
 * @param agents where agents reach its Kafka
 * @param kafka an administrator's settings; empty while it starts, pauses or stops
 */
public record Notice(String url, String agents, Map<String, String> kafka) {
  private static final String KAFKA = "kafka.";
  private static final Duration PAUSE = Duration.ofMillis(200);

  private static Path file(Home home) {
    return home.folder().resolve("service");
  }

  private static Path lock(Home home) {
    return home.folder().resolve("service.lock");
  }

  /** Makes the caller the home's service, until the result is closed. */
  static Closeable claim(Home home, Console console) throws IOException {
    home.make();
    Closeable turn = Turn.tryTake(lock(home));
    if (turn == null) {
      // Another command may just be looking whether a service runs.
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    Closeable held =
        turn != null
            ? turn
            : Turn.take(
                lock(home),
                () ->
                    console.say(
                        "Another up is using " + home.folder() + ". Waiting for it to end..."));
    Files.deleteIfExists(file(home));
    return () -> {
      try (held) {
        Files.deleteIfExists(file(home));
      }
    };
  }

  /** Whether a service has ever run on the home. */
  public static boolean wasServed(Home home) {
    return Files.exists(lock(home));
  }

  /** That of the home's service, if one runs. */
  public static Optional<Notice> find(Home home) throws IOException {
    while (wasServed(home)) {
      try (Closeable turn = Turn.tryTake(lock(home))) {
        if (turn != null) {
          // That of a killed service, which others might take for ours while we hold the lock.
          Files.deleteIfExists(file(home));
          break;
        }
      }
      try (Reader in = Files.newBufferedReader(file(home))) {
        Properties fields = new Properties();
        fields.load(in);
        return Optional.of(
            new Notice(
                fields.getProperty("url"),
                fields.getProperty("agents"),
                fields.stringPropertyNames().stream()
                    .filter(name -> name.startsWith(KAFKA))
                    .collect(
                        Collectors.toMap(
                            name -> name.substring(KAFKA.length()), fields::getProperty))));
      } catch (NoSuchFileException e) {
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
    return Optional.empty();
  }

  /** The same once its Kafka can be reached. */
  static Optional<Notice> awaitServing(Home home, Console console) throws IOException {
    for (boolean first = true; ; first = false) {
      Optional<Notice> notice = find(home);
      if (notice.isEmpty() || !notice.get().kafka.isEmpty()) {
        return notice;
      }
      if (first) {
        console.say("up is starting or pausing. Waiting for it...");
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
  }

  /** A text that changes whenever the home's service starts, pauses, goes on or stops. */
  static String posting(Home home) throws IOException {
    try {
      return Files.readString(file(home));
    } catch (NoSuchFileException e) {
      return "";
    }
  }

  void post(Home home) throws IOException {
    Properties fields = new Properties();
    fields.setProperty("url", url);
    fields.setProperty("agents", agents);
    fields.setProperty("posting", UUID.randomUUID().toString());
    kafka.forEach((name, value) -> fields.setProperty(KAFKA + name, value));
    StringWriter text = new StringWriter();
    fields.store(text, null);
    Secrets.write(file(home), text.toString());
  }

  /** Without its secrets. */
  @Override
  public String toString() {
    return url;
  }
}
