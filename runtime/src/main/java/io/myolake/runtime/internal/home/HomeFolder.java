package io.myolake.runtime.internal.home;

import io.myolake.infra.BrokerSetup;
import io.myolake.infra.StateFolder;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.runtime.ProgressListener;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The folder with everything that Myolake keeps: the lake, the broker's log and the job's state, as
 * far as its settings name no other place.
 */
public record HomeFolder(Path folder, Settings settings) {
  private static final String VERSION_FILE = "myolake.version";
  private static final String RECIPE_FILE = "myolake.recipe";
  private static final int VERSION = 1;

  /** Stands in place of the version until a restore has ended. */
  private static final String RESTORING = "restoring";

  /** The catalog and the warehouse. */
  public LakeAddress lake() {
    return LakeAddress.of(folder.resolve("lake"), Clients.catalog(settings));
  }

  public Path kafka() {
    return folder.resolve("kafka");
  }

  public StateFolder state() {
    return settings.has(Property.FLINK_STATE)
        ? StateFolder.at(settings.text(Property.FLINK_STATE), Clients.flink(settings))
        : new StateFolder(folder.resolve("state"));
  }

  /** Whether Myolake runs the broker, and so frees its log. */
  public boolean hasOwnBroker() {
    return !settings.has(Property.KAFKA_SERVERS);
  }

  /** How that broker listens when agents are to reach it. */
  public BrokerSetup brokerSetup() throws IOException {
    return BrokerSetup.of(settings, folder.resolve("keys"));
  }

  public Path scratch() {
    return folder.resolve("scratch");
  }

  public Path log() {
    return folder.resolve("myolake.log");
  }

  /** Held by whoever rewrites the tables' files. */
  public Path tablesLock() {
    return folder.resolve("tables.lock");
  }

  /** Held by whoever wants a running service to step aside. */
  public Path pauseLock() {
    return folder.resolve("pause.lock");
  }

  public boolean hasSpooledFrames() throws IOException {
    Path spool = folder.resolve("spool");
    try (Stream<Path> files = Files.isDirectory(spool) ? Files.list(spool) : Stream.empty()) {
      return files.anyMatch(file -> file.toString().endsWith(".spool"));
    }
  }

  /** The recipes that its tables have, from id to settings. */
  public Map<String, String> recipes() throws IOException {
    if (!Lake.existsIn(lake())) {
      return Map.of();
    }
    try (Lake lake = Lake.open(lake())) {
      return lake.has(LakeTable.RECIPES) ? Recipes.all(lake) : Map.of();
    }
  }

  /** The subjects who have been withdrawn from it. */
  public Set<Subject> withdrawn() throws IOException {
    if (!Lake.existsIn(lake())) {
      return Set.of();
    }
    try (Lake lake = Lake.open(lake())) {
      return lake.has(LakeTable.WITHDRAWALS)
          ? Withdrawal.all(lake).stream().map(Withdrawal::subject).collect(Collectors.toSet())
          : Set.of();
    }
  }

  /** The recipe that the job last ran with, for which frames in the broker were meant. */
  public Recipe lastRecipe() throws IOException {
    String settings = recipes().get(lastRecipeId());
    return settings == null ? Recipe.defaults() : Recipe.parse(settings);
  }

  public String lastRecipeId() throws IOException {
    Path file = folder.resolve(RECIPE_FILE);
    return Files.isRegularFile(file) ? Files.readString(file).strip() : Recipe.defaults().id();
  }

  public void noteRecipe(Recipe recipe) throws IOException {
    Files.writeString(folder.resolve(RECIPE_FILE), recipe.id() + "\n");
  }

  public boolean isBeingRestored() throws IOException {
    Path file = folder.resolve(VERSION_FILE);
    return Files.isRegularFile(file) && Files.readString(file).strip().equals(RESTORING);
  }

  public void noteRestoring(boolean going) throws IOException {
    Files.writeString(
        folder.resolve(VERSION_FILE), (going ? RESTORING : String.valueOf(VERSION)) + "\n");
  }

  /** Fails if a later Myolake has made the home. */
  public void checkVersion() throws IOException {
    Path file = folder.resolve(VERSION_FILE);
    String version = Files.isRegularFile(file) ? Files.readString(file).strip() : "";
    if (version.equals(RESTORING)) {
      throw new IOException(
          "Cannot open home "
              + folder
              + ": its restore has not ended. If that was interrupted, run it again");
    }
    if (!version.isEmpty() && !version.equals(String.valueOf(VERSION))) {
      throw new IOException(
          "Cannot open home "
              + folder
              + " of version "
              + version
              + ": this Myolake reads up to version "
              + VERSION
              + ". Upgrade it");
    }
  }

  /**
   * Makes the home if need be, and holds it until the result is closed or the process ends. It
   * waits for another who has it.
   */
  public Closeable lock(ProgressListener listener) throws IOException {
    make();
    return LockFile.take(
        folder.resolve("myolake.lock"),
        () -> listener.say("Another run is using " + folder + ". Waiting for it to end..."));
  }

  /** Makes the home if need be. */
  void make() throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new IOException("Cannot use " + folder + " as the home: it is not a folder");
    }
    Files.createDirectories(folder);
    checkVersion();
    Path file = folder.resolve(VERSION_FILE);
    if (!Files.exists(file)) {
      for (Path own :
          Stream.of("lake", "kafka", "state", "scratch", "cluster", "keys")
              .map(folder::resolve)
              .toList()) {
        // Another process may have made the home meanwhile.
        if (Files.exists(own) && !Files.exists(file)) {
          throw new IOException(
              "Cannot use "
                  + folder
                  + " as the home: it has a "
                  + own.getFileName()
                  + " that is not Myolake's. Choose another with --home");
        }
      }
      Files.writeString(file, VERSION + "\n");
    }
  }
}
