package io.myolake.cli.ingest;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The folder with everything that Myolake keeps: the lake, the broker's log and the job's state.
 */
public record Home(Path folder) {
  private static final String VERSION_FILE = "myolake.version";
  private static final String RECIPE_FILE = "recipe";
  private static final int VERSION = 1;

  /** The catalog and the warehouse. */
  public Path lake() {
    return folder.resolve("lake");
  }

  Path kafka() {
    return folder.resolve("kafka");
  }

  Path state() {
    return folder.resolve("state");
  }

  Path scratch() {
    return folder.resolve("scratch");
  }

  Path log() {
    return folder.resolve("myolake.log");
  }

  /** Held by whoever rewrites the tables' files. */
  Path tablesLock() {
    return folder.resolve("tables.lock");
  }

  /** Held by whoever wants a running service to step aside. */
  Path pauseLock() {
    return folder.resolve("pause.lock");
  }

  boolean hasSpooledFrames() throws IOException {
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
  Recipe lastRecipe() throws IOException {
    Path file = state().resolve(RECIPE_FILE);
    String settings =
        Files.isRegularFile(file) ? recipes().get(Files.readString(file).strip()) : null;
    return settings == null ? Recipe.defaults() : Recipe.parse(settings);
  }

  void noteRecipe(Recipe recipe) throws IOException {
    Files.writeString(Files.createDirectories(state()).resolve(RECIPE_FILE), recipe.id() + "\n");
  }

  /** Fails if a later Myolake has made the home. */
  public void checkVersion() throws IOException {
    Path file = folder.resolve(VERSION_FILE);
    String version = Files.isRegularFile(file) ? Files.readString(file).strip() : "";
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
   * Makes the home if need be, and holds it until the result is closed or the process ends.
   *
   * @param waiting is called if another process has it, before waiting for that one
   */
  Closeable lock(Runnable waiting) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new IOException("Cannot use " + folder + " as the home: it is not a folder");
    }
    Files.createDirectories(folder);
    Closeable turn = Turn.take(folder.resolve("myolake.lock"), waiting);
    try {
      claim();
      return turn;
    } catch (IOException | RuntimeException e) {
      turn.close();
      throw e;
    }
  }

  private void claim() throws IOException {
    checkVersion();
    Path file = folder.resolve(VERSION_FILE);
    if (!Files.exists(file)) {
      for (Path own : List.of(lake(), kafka(), state(), scratch())) {
        if (Files.exists(own)) {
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
