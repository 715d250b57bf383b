package io.myolake.runtime;

import io.myolake.dashboard.Observer;
import io.myolake.settings.Settings;
import java.io.Closeable;
import java.io.IOException;

/** Serves a service's routes. The module dashboard has one: {@code StatusServer::new}. */
public interface WebServer extends Closeable {
  /** Where this computer reaches it. */
  String url();

  /** Starts one that shows what an observer sees. */
  interface Starter {
    WebServer start(Settings settings, Observer observer) throws IOException;
  }
}
