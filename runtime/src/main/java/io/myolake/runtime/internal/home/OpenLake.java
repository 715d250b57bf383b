package io.myolake.runtime.internal.home;

import io.myolake.jobs.LiveJob;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Swap;
import io.myolake.runtime.ProgressListener;
import io.myolake.settings.Property;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;

/** A home's lake, while it is read or changed. */
public final class OpenLake implements Closeable {
  private final Lake lake;
  private final Closeable turn;

  private OpenLake(Lake lake, Closeable turn) {
    this.lake = lake;
    this.turn = turn;
  }

  /** For reading, and for adding a row that nothing else depends on. */
  public static OpenLake read(HomeFolder home) throws IOException {
    check(home);
    return new OpenLake(Lake.open(home.lake()), () -> {});
  }

  /** For changing. Such commands take turns; the live job and readers go on beside them. */
  public static OpenLake change(HomeFolder home, ProgressListener listener) throws IOException {
    check(home);
    home.make();
    Closeable turn =
        LockFile.take(
            home.tablesLock(),
            () ->
                listener.say(
                    "Another command is changing the tables of "
                        + home.folder()
                        + ". Waiting for it to end..."));
    try {
      Lake lake = Lake.create(home.lake());
      Swap.finish(lake);
      MendedNames.release(lake).stream()
          .findFirst()
          .ifPresent(
              id ->
                  listener.warn(
                      "A change of "
                          + id
                          + " was interrupted. Unless the table amendments has it, nothing has changed: run it again"));
      return new OpenLake(lake, turn);
    } catch (IOException | RuntimeException e) {
      turn.close();
      throw e;
    }
  }

  private static void check(HomeFolder home) throws IOException {
    home.checkVersion();
    if (!Lake.existsIn(home.lake())) {
      throw new IOException(
          "Cannot query "
              + (home.settings().has(Property.CATALOG_URI) ? home.lake() : home.folder())
              + ": it has no tables. Fill it with run or demo, or name another with --home");
    }
  }

  /** The lake. */
  public Lake lake() {
    return lake;
  }

  @Override
  public void close() throws IOException {
    try (turn) {
      lake.close();
    }
  }

  /** The same, with a warning for each withdrawal that is not finished. */
  public static OpenLake changeAndRemind(HomeFolder home, ProgressListener listener)
      throws IOException {
    OpenLake tables = change(home, listener);
    try {
      Withdrawal.all(tables.lake).stream()
          .filter(withdrawal -> withdrawal.finished() == null)
          .forEach(
              withdrawal ->
                  listener.warn(
                      "The withdrawal of "
                          + withdrawal.subject()
                          + " was interrupted: run withdraw again"));
      return tables;
    } catch (IOException | RuntimeException e) {
      tables.close();
      throw e;
    }
  }

  /**
   * Waits for a mending that is under way, or finishes with one that was interrupted. It gives the
   * mended names then.
   */
  public static MendedNames awaitMending(HomeFolder home, ProgressListener listener)
      throws IOException {
    if (!Lake.existsIn(home.lake())) {
      return MendedNames.NONE;
    }
    try (Lake lake = Lake.open(home.lake())) {
      MendedNames names = MendedNames.of(lake);
      if (names.held().isEmpty()) {
        return names;
      }
    }
    try (OpenLake tables = change(home, listener)) {
      return MendedNames.of(tables.lake);
    }
  }

  /** For changing, in a home that may have no tables yet. */
  public static OpenLake create(HomeFolder home, ProgressListener listener) throws IOException {
    home.make();
    if (!Lake.existsIn(home.lake())) {
      if (home.state().hasState()) {
        check(home);
      }
      LiveJob.prepare(home.lake(), Recipe.defaults());
    }
    return change(home, listener);
  }
}
