package io.myolake.dashboard.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Reads the pages' files and queries from the product's jars. */
public final class Resources {
  private Resources() {}

  /** A name is absolute, or within the dashboard's folder. */
  public static String read(String name) {
    try (InputStream in =
        requireNonNull(
            Resources.class.getResourceAsStream(
                name.startsWith("/") ? name : "/io/myolake/dashboard/" + name),
            name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
