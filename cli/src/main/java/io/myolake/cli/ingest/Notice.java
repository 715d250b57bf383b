package io.myolake.cli.ingest;

import io.myolake.runtime.internal.home.ServiceNotice;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/**
 * What a running service leaves in its home for other commands.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public record Notice(String url, String agents, Map<String, String> kafka) {
  public static boolean wasServed(Home home) {
    return ServiceNotice.wasServed(home.own());
  }

  public static Optional<Notice> find(Home home) throws IOException {
    return ServiceNotice.find(home.own())
        .map(own -> new Notice(own.url(), own.agents(), own.kafka()));
  }

  /** Without its secrets. */
  @Override
  public String toString() {
    return url;
  }
}
