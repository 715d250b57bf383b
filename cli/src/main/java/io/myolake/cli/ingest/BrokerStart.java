package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.infra.Broker;
import io.myolake.infra.BrokerSetup;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.infra.LocalCluster;
import io.myolake.settings.Address;
import io.myolake.settings.Clients;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Starts a home's broker, or connects to an outside one. A broker that it starts again, as after a
 * withdrawal, has the same port and secret, so that the commands beside a service find it again.
 */
final class BrokerStart {
  private final Parts parts;
  private @Nullable BrokerSetup last;

  BrokerStart(Parts parts) {
    this.parts = parts;
  }

  Broker start(Home home, Console console) throws IOException {
    if (!home.hasOwnBroker()) {
      return Broker.outside(Clients.kafka(home.settings()));
    }
    if (last != null) {
      try {
        return start(home, last, console);
      } catch (IOException e) {
        // Another program may have taken the port. Any other cause comes again below.
      }
    }
    BrokerSetup setup = parts.equals(Parts.PRIVATE) ? BrokerSetup.open(0) : home.brokerSetup();
    Broker broker = start(home, setup, console);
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

  private Broker start(Home home, BrokerSetup setup, Console console) throws IOException {
    if (parts instanceof Parts.Processes) {
      return cluster(home, console).broker(home.kafka(), setup);
    }
    EmbeddedKafka.beforeHalt(
        () ->
            console.error(
                "The Kafka broker cannot go on, perhaps for a full disk: see " + home.log()));
    return EmbeddedKafka.start(home.kafka(), setup);
  }

  static LocalCluster cluster(Home home, Console console) throws IOException {
    return new LocalCluster(home.folder().resolve("cluster"), console::warn);
  }
}
