package io.myolake.runtime.internal.pipeline;

import io.myolake.infra.Broker;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.settings.Clients;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.Optional;

/** Gives a command an administrator's access to a home's Kafka, whether or not a service runs. */
public final class BrokerAccess {
  private BrokerAccess() {}

  /** Whether there is a Kafka that has ever run. */
  public static boolean exists(HomeFolder home) {
    return !home.hasOwnBroker() || Files.exists(home.kafka());
  }

  /** The home's own broker is started if it does not run, where no agent finds it. */
  public static Broker reach(HomeFolder home, ProgressListener listener) throws IOException {
    if (!home.hasOwnBroker()) {
      return Broker.outside(Clients.kafka(home.settings()));
    }
    Optional<ServiceNotice> notice = ServiceNotice.awaitServing(home, listener);
    if (notice.isPresent()) {
      return Broker.outside(notice.get().kafka());
    }
    Closeable lock = home.lock(listener);
    try {
      Broker own = EmbeddedKafka.start(home.kafka(), home.brokerSetup().hidden());
      return new Broker() {
        @Override
        public Map<String, String> clientSettings() {
          return own.clientSettings();
        }

        @Override
        public void close() throws IOException {
          try (lock) {
            own.close();
          }
        }
      };
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }
}
