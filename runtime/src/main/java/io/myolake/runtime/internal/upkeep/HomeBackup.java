package io.myolake.runtime.internal.upkeep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.infra.internal.BrokerLogins;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.backup.Backup;
import io.myolake.lakehouse.internal.backup.BackupLog;
import io.myolake.lakehouse.internal.backup.Restore;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.LockFile;
import io.myolake.settings.Property;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Backs a home up, and makes one from a backup: its lake, settings, keys and enrolled agents. */
public final class HomeBackup {
  private static final String SETTINGS = "settings.yaml";
  private static final String LOGINS = "logins";
  private static final Pattern OWN =
      Pattern.compile("settings\\.yaml|myolake\\.recipe|keys/\\w[\\w.-]*");

  private HomeBackup() {}

  /** The caller has the turn to change the tables. */
  public static Backup.Result run(
      HomeFolder home, Lake lake, String to, boolean deep, ProgressListener listener)
      throws IOException {
    if (!to.startsWith("s3://")) {
      Path folder = Path.of(BackupLog.place(to));
      if (folder.startsWith(home.folder().toAbsolutePath().normalize())) {
        throw new IOException(
            "Cannot back up to " + folder + ": it lies in the home. Choose another disk");
      }
      if (!Files.exists(folder)) {
        Files.createDirectories(requireNonNull(folder.getParent()));
        Files.createDirectory(folder, ownerOnly("rwx------"));
      }
    }
    Map<String, byte[]> own = new TreeMap<>();
    for (Path folder : List.of(home.folder(), home.folder().resolve("keys"))) {
      try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
        for (Path file : files.toList()) {
          String path = home.folder().relativize(file).toString().replace(File.separatorChar, '/');
          if (OWN.matcher(path).matches() && Files.isRegularFile(file)) {
            own.put(path, Files.readAllBytes(file));
          }
        }
      }
    }
    try {
      BrokerLogins logins =
          BrokerLogins.of(home.kafka(), home.settings().whole(Property.KAFKA_PARTITIONS));
      if (!logins.isEmpty()) {
        own.put(LOGINS, logins.encode());
      }
    } catch (IOException e) {
      // Agents can be enrolled again, and samples cannot be recorded again.
      listener.warn("The backup lacks the agents' logins. " + e.getMessage());
    }
    return Backup.run(lake, to, own, deep, listener::warn);
  }

  /** Makes one if the settings ask for that, and it is due. */
  public static void ifDue(HomeFolder home, Lake lake, ProgressListener listener)
      throws IOException {
    if (home.settings().has(Property.BACKUP_TO)) {
      String place = home.settings().text(Property.BACKUP_TO);
      Instant last = BackupLog.all(lake).getOrDefault(BackupLog.place(place), Instant.EPOCH);
      if (last.plus(Duration.ofHours(home.settings().whole(Property.BACKUP_HOURS)))
          .isBefore(Instant.now())) {
        run(home, lake, place, false, listener);
      }
    }
  }

  /**
   * The home must have no tables, unless an interrupted restore has left them. Until this ends, no
   * other command opens it.
   */
  public static Restore.Result restore(HomeFolder home, String from, ProgressListener listener)
      throws IOException {
    if (!home.isBeingRestored()
        && (Lake.existsIn(home.lake()) || home.state().hasState() || Files.exists(home.kafka()))) {
      throw new IOException(
          "Cannot restore into "
              + home.folder()
              + ": it is in use. Name a new one with --home, or repair this one with repair --from");
    }
    Restore.check(home.lake(), from);
    Files.createDirectories(home.folder());
    Closeable alone =
        LockFile.take(
            home.tablesLock(),
            () -> listener.say("Another restore is under way. Waiting for it to end..."));
    try (alone) {
      home.noteRestoring(true);
      Restore.Result result = Restore.run(home.lake(), from, listener::warn);
      for (Map.Entry<String, byte[]> file : result.home().entrySet()) {
        if (OWN.matcher(file.getKey()).matches()) {
          write(home, file.getKey(), file.getValue(), listener);
        }
      }
      byte[] logins = result.home().get(LOGINS);
      if (logins != null) {
        BrokerLogins.decode(logins).install(home.kafka());
      }
      home.noteRestoring(false);
      return result;
    }
  }

  private static void write(HomeFolder home, String name, byte[] bytes, ProgressListener listener)
      throws IOException {
    Path file = home.folder().resolve(name);
    // Settings that name an outside catalog or Flink would lead to the tables and the state of the
    // old home.
    if (name.equals(SETTINGS)
        && (Files.exists(file)
            || Pattern.compile("\\b(catalog|url|state)\"?\\s*:")
                .matcher(new String(bytes, UTF_8))
                .find())) {
      file = file.resolveSibling("settings.restored.yaml");
      listener.warn(
          "The old home's settings are in "
              + file
              + ", and not in use. Take over those that still hold");
    }
    Files.createDirectories(requireNonNull(file.getParent()));
    Files.deleteIfExists(file);
    Files.write(Files.createFile(file, ownerOnly("rw-------")), bytes);
  }

  private static FileAttribute<?>[] ownerOnly(String rights) {
    return FileSystems.getDefault().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(rights))
        }
        : new FileAttribute<?>[0];
  }
}
