package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.infra.Broker;
import io.myolake.infra.Flink;
import io.myolake.infra.RemoteFlink;
import io.myolake.runtime.internal.pipeline.Deployment;
import java.io.IOException;

/**
 * Starts a home's broker and Flink, or connects to them.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public sealed interface Parts {
  Parts PRIVATE = new Embedded(false);
  int MOST_PARALLELISM = Deployment.MOST_PARALLELISM;

  Broker broker(Home home, Console console) throws IOException;

  Flink flink(Home home, Console console) throws IOException;

  /** In this process. */
  record Embedded(boolean served) implements Parts {
    @Override
    public Broker broker(Home home, Console console) throws IOException {
      return Service.deployment(this).broker(home.own(), console);
    }

    @Override
    public Flink flink(Home home, Console console) throws IOException {
      return Service.deployment(this).flink(home.own(), console);
    }
  }

  /** In processes of their own. */
  record Processes(int flinkPort) implements Parts {
    @Override
    public Broker broker(Home home, Console console) throws IOException {
      return Service.deployment(this).broker(home.own(), console);
    }

    @Override
    public Flink flink(Home home, Console console) throws IOException {
      return Service.deployment(this).flink(home.own(), console);
    }
  }

  static RemoteFlink outsideFlink(Home home) throws IOException {
    return Deployment.outsideFlink(home.own());
  }

  static int parallelism(Home home) {
    return Deployment.parallelism(home.own());
  }

  static int cores() {
    return Deployment.cores();
  }
}
