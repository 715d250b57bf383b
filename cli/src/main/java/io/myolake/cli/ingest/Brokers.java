package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.infra.Broker;
import io.myolake.runtime.internal.pipeline.BrokerAccess;
import java.io.IOException;

/**
 * Gives an administrator's access to a home's Kafka.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Brokers {
  private Brokers() {}

  public static boolean exists(Home home) {
    return BrokerAccess.exists(home.own());
  }

  public static Broker reach(Home home, Console console) throws IOException {
    return BrokerAccess.reach(home.own(), console);
  }
}
