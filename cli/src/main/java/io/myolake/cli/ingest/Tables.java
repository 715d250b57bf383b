package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.lakehouse.Lake;
import io.myolake.runtime.internal.home.OpenLake;
import java.io.Closeable;
import java.io.IOException;

/**
 * A home's lake, opened by a command.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Tables implements Closeable {
  private final OpenLake own;

  private Tables(OpenLake own) {
    this.own = own;
  }

  public static Tables read(Home home) throws IOException {
    return new Tables(OpenLake.read(home.own()));
  }

  public static Tables change(Home home, Console console) throws IOException {
    return new Tables(OpenLake.change(home.own(), console));
  }

  public Lake lake() {
    return own.lake();
  }

  @Override
  public void close() throws IOException {
    own.close();
  }
}
