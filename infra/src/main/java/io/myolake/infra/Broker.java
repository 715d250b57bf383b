package io.myolake.infra;

import java.io.Closeable;
import java.util.Map;

/** A Kafka to which Myolake has an administrator's access. Closing it ends a broker of ours. */
public interface Broker extends Closeable {
  /** What a client needs to reach it, with its secrets. */
  Map<String, String> clientSettings();

  /** One that runs anyway. */
  static Broker outside(Map<String, String> settings) {
    return new Broker() {
      @Override
      public Map<String, String> clientSettings() {
        return settings;
      }

      @Override
      public void close() {}
    };
  }
}
