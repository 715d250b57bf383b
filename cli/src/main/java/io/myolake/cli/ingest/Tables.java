package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.write.Swap;
import io.myolake.settings.Property;
import java.io.Closeable;
import java.io.IOException;

/** A home's lake, opened by a command. */
public final class Tables implements Closeable {
  private final Lake lake;
  private final Closeable turn;

  private Tables(Lake lake, Closeable turn) {
    this.lake = lake;
    this.turn = turn;
  }

  /** For reading, and for adding a row that nothing else depends on. */
  public static Tables read(Home home) throws IOException {
    check(home);
    return new Tables(Lake.open(home.lake()), () -> {});
  }

  /** For changing. Such commands take turns; the live job and readers go on beside them. */
  public static Tables change(Home home, Console console) throws IOException {
    check(home);
    home.make();
    Closeable turn =
        Turn.take(
            home.tablesLock(),
            () ->
                console.say(
                    "Another command is changing the tables of "
                        + home.folder()
                        + ". Waiting for it to end..."));
    try {
      Lake lake = Lake.create(home.lake());
      Swap.finish(lake);
      return new Tables(lake, turn);
    } catch (IOException | RuntimeException e) {
      turn.close();
      throw e;
    }
  }

  private static void check(Home home) throws IOException {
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
}
