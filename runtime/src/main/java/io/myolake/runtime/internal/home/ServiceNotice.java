package io.myolake.runtime.internal.home;

import io.myolake.infra.Secrets;
import io.myolake.runtime.ProgressListener;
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
public record ServiceNotice(String url, String agents, Map<String, String> kafka) {
  private static final String KAFKA = "kafka.";
  private static final Duration PAUSE = Duration.ofMillis(200);

  private static Path file(HomeFolder home) {
    return home.folder().resolve("service");
  }

  private static Path lock(HomeFolder home) {
    return home.folder().resolve("service.lock");
  }

  /** Makes the caller the home's service, until the result is closed. */
  public static Closeable claim(HomeFolder home, ProgressListener listener) throws IOException {
    home.make();
    Closeable turn = LockFile.tryTake(lock(home));
    if (turn == null) {
      // Another command may just be looking whether a service runs.
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    Closeable held =
        turn != null
            ? turn
            : LockFile.take(
                lock(home),
                () ->
                    listener.say(
                        "Another up is using " + home.folder() + ". Waiting for it to end..."));
    Files.deleteIfExists(file(home));
    return () -> {
      try (held) {
        Files.deleteIfExists(file(home));
      }
    };
  }

  /** Whether a service has ever run on the home. */
  public static boolean wasServed(HomeFolder home) {
    return Files.exists(lock(home));
  }

  /** That of the home's service, if one runs. */
  public static Optional<ServiceNotice> find(HomeFolder home) throws IOException {
    while (wasServed(home)) {
      try (Closeable turn = LockFile.tryTake(lock(home))) {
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
            new ServiceNotice(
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
  public static Optional<ServiceNotice> awaitServing(HomeFolder home, ProgressListener listener)
      throws IOException {
    for (boolean first = true; ; first = false) {
      Optional<ServiceNotice> notice = find(home);
      if (notice.isEmpty() || !notice.get().kafka.isEmpty()) {
        return notice;
      }
      if (first) {
        listener.say("up is starting or pausing. Waiting for it...");
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
  }

  /** A text that changes whenever the home's service starts, pauses, goes on or stops. */
  public static String posting(HomeFolder home) throws IOException {
    try {
      return Files.readString(file(home));
    } catch (NoSuchFileException e) {
      return "";
    }
  }

  public void post(HomeFolder home) throws IOException {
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
