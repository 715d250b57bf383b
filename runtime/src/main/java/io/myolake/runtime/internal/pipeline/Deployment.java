package io.myolake.runtime.internal.pipeline;

import io.myolake.infra.Broker;
import io.myolake.infra.EmbeddedFlink;
import io.myolake.infra.Flink;
import io.myolake.infra.RemoteFlink;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import java.io.IOException;
import java.net.URI;

/**
 * Starts the broker and the Flink that a home's settings leave to Myolake, or connects to those
 * that they name.
 */
public sealed interface Deployment {
  /** In this process, where agents do not reach the broker. */
  Deployment PRIVATE = new Embedded(false);

  /** More would need more memory than the launcher gives. */
  int MOST_PARALLELISM = 4;

  /** Gives the broker. */
  Broker broker(HomeFolder home, ProgressListener listener) throws IOException;

  /** Gives the cluster. */
  Flink flink(HomeFolder home, ProgressListener listener) throws IOException;

  /** In this process. If it is served, the broker listens as the settings say. */
  record Embedded(boolean served) implements Deployment {
    @Override
    public Broker broker(HomeFolder home, ProgressListener listener) throws IOException {
      return new BrokerStarter(this).start(home, listener);
    }

    @Override
    public Flink flink(HomeFolder home, ProgressListener listener) throws IOException {
      return home.settings().has(Property.FLINK_URL)
          ? outsideFlink(home)
          : EmbeddedFlink.start(parallelism(home), home.scratch(), Clients.flink(home.settings()));
    }
  }

  /** In processes of their own, with Flink's REST interface on a port. */
  record Processes(int flinkPort) implements Deployment {
    @Override
    public Broker broker(HomeFolder home, ProgressListener listener) throws IOException {
      return new BrokerStarter(this).start(home, listener);
    }

    @Override
    public Flink flink(HomeFolder home, ProgressListener listener) throws IOException {
      return BrokerStarter.cluster(home, listener)
          .flink(flinkPort, parallelism(home), home.state(), Clients.flink(home.settings()));
    }
  }

  /** The cluster that flink.url names. */
  static RemoteFlink outsideFlink(HomeFolder home) throws IOException {
    return new RemoteFlink(
        URI.create(home.settings().text(Property.FLINK_URL)),
        Clients.flink(home.settings()),
        home.scratch());
  }

  /** That of the live job. */
  static int parallelism(HomeFolder home) {
    return home.settings().has(Property.FLINK_PARALLELISM)
        ? home.settings().whole(Property.FLINK_PARALLELISM)
        : cores();
  }

  /** That of a job in this process. */
  static int cores() {
    return Math.min(MOST_PARALLELISM, Runtime.getRuntime().availableProcessors());
  }
}
