package io.myolake.runtime.internal.home;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Swap;
import io.myolake.runtime.ProgressListener;
import io.myolake.settings.Property;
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
}
