package io.myolake.runtime.internal.pipeline;

import io.myolake.infra.Broker;
import io.myolake.infra.BrokerSetup;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.infra.LocalCluster;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.settings.Address;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Starts a home's broker, or connects to an outside one. A broker that it starts again, as after a
 * withdrawal, has the same port and secret, so that the commands beside a service find it again.
 */
final class BrokerStarter {
  private final Deployment parts;
  private @Nullable BrokerSetup last;

  BrokerStarter(Deployment parts) {
    this.parts = parts;
  }

  Broker start(HomeFolder home, ProgressListener listener) throws IOException {
    if (!home.hasOwnBroker()) {
      return Broker.outside(Clients.kafka(home.settings()));
    }
    if (last != null) {
      try {
        return start(home, last, listener);
      } catch (IOException e) {
        // Another program may have taken the port. Any other cause comes again below.
      }
    }
    BrokerSetup setup = parts.equals(Deployment.PRIVATE) ? BrokerSetup.open(0) : home.brokerSetup();
    Broker broker = start(home, setup, listener);
    int port =
        Address.parse(broker.clientSettings().getOrDefault("bootstrap.servers", ""))
            .map(Address::port)
            .orElse(0);
    last =
        new BrokerSetup(
            setup.listen(),
            setup.advertise(),
            setup.login(),
            setup.certificate(),
            setup.clientCa(),
            port,
            setup.secret());
    return broker;
  }

  private Broker start(HomeFolder home, BrokerSetup setup, ProgressListener listener)
      throws IOException {
    int partitions = home.settings().whole(Property.KAFKA_PARTITIONS);
    if (parts instanceof Deployment.Processes) {
      return cluster(home, listener).broker(home.kafka(), setup, partitions);
    }
    EmbeddedKafka.beforeHalt(
        () ->
            listener.error(
                "The Kafka broker cannot go on, perhaps for a full disk: see " + home.log()));
    return EmbeddedKafka.start(home.kafka(), setup, partitions);
  }

  static LocalCluster cluster(HomeFolder home, ProgressListener listener) throws IOException {
    return new LocalCluster(home.folder().resolve("cluster"), listener::warn);
  }
}
