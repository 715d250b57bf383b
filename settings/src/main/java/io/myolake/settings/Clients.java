package io.myolake.settings;

import io.myolake.settings.internal.TopicDefaults;
import java.util.HashMap;
import java.util.Map;

/** Spells settings as the libraries take them. The results hold secrets. */
public final class Clients {
  private Clients() {}

  /** For Kafka's clients, to reach the outside brokers. */
  public static Map<String, String> kafka(Settings settings) {
    Map<String, String> kafka = new HashMap<>();
    kafka.put("bootstrap.servers", settings.text(Property.KAFKA_SERVERS));
    kafka.put("enable.metrics.push", "false");
    boolean sasl = settings.has(Property.KAFKA_USER);
    boolean tls =
        settings.has(Property.KAFKA_TLS)
            ? settings.is(Property.KAFKA_TLS)
            : sasl || settings.has(Property.KAFKA_CA) || settings.has(Property.KAFKA_CERTIFICATE);
    kafka.put("security.protocol", (sasl ? "SASL_" : "") + (tls ? "SSL" : "PLAINTEXT"));
    if (sasl) {
      String mechanism = settings.text(Property.KAFKA_MECHANISM);
      kafka.put("sasl.mechanism", mechanism);
      kafka.put(
          "sasl.jaas.config",
          "org.apache.kafka.common.security."
              + (mechanism.equals("PLAIN") ? "plain.PlainLoginModule" : "scram.ScramLoginModule")
              + " required username="
              + quoted(settings.text(Property.KAFKA_USER))
              + " password="
              + quoted(settings.text(Property.KAFKA_PASSWORD))
              + ";");
    }
    // As text, so that no other machine of a cluster needs the files.
    if (settings.has(Property.KAFKA_CA)) {
      kafka.put("ssl.truststore.type", "PEM");
      kafka.put("ssl.truststore.certificates", Pem.certificates(settings.text(Property.KAFKA_CA)));
    }
    if (settings.has(Property.KAFKA_CERTIFICATE)) {
      kafka.put("ssl.keystore.type", "PEM");
      kafka.put(
          "ssl.keystore.certificate.chain",
          Pem.certificates(settings.text(Property.KAFKA_CERTIFICATE)));
      kafka.put("ssl.keystore.key", Pem.key(settings.text(Property.KAFKA_CERTIFICATE)));
    }
    if (settings.has(Property.KAFKA_MESSAGE_LIMIT)) {
      kafka.put("max.request.size", String.valueOf(settings.bytes(Property.KAFKA_MESSAGE_LIMIT)));
    }
    if (settings.has(Property.KAFKA_PARTITIONS)) {
      kafka.put(
          TopicDefaults.PARTITIONS, String.valueOf(settings.whole(Property.KAFKA_PARTITIONS)));
    }
    if (settings.has(Property.KAFKA_SIGNING_KEYS)) {
      kafka.put("myolake.signing-keys", settings.text(Property.KAFKA_SIGNING_KEYS));
    }
    kafka.putAll(settings.options(Property.KAFKA_OPTIONS));
    return kafka;
  }

  private static String quoted(String text) {
    return '"'
        + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\r", "\\r")
        + '"';
  }

  /** For Iceberg's catalog and its files. */
  public static Map<String, String> catalog(Settings settings) {
    Map<String, String> catalog = new HashMap<>();
    copy(
        settings,
        catalog,
        Map.of(
            Property.CATALOG_URI,
            "uri",
            Property.CATALOG_WAREHOUSE,
            "warehouse",
            Property.CATALOG_TOKEN,
            "token",
            Property.S3_ACCESS_KEY,
            "s3.access-key-id",
            Property.S3_SECRET_KEY,
            "s3.secret-access-key"));
    if (settings.text(Property.CATALOG_URI).startsWith("jdbc:")) {
      copy(
          settings,
          catalog,
          Map.of(Property.CATALOG_USER, "jdbc.user", Property.CATALOG_PASSWORD, "jdbc.password"));
    } else if (settings.has(Property.CATALOG_PASSWORD)) {
      catalog.put(
          "credential",
          settings.text(Property.CATALOG_USER) + ":" + settings.text(Property.CATALOG_PASSWORD));
    }
    catalog.put("client.region", settings.text(Property.S3_REGION));
    if (settings.has(Property.S3_ENDPOINT)) {
      catalog.put("s3.endpoint", settings.text(Property.S3_ENDPOINT));
      catalog.put("s3.path-style-access", "true");
    }
    if (settings.has(Property.SQL_MEMORY)) {
      catalog.put("myolake.sql.memory", String.valueOf(settings.bytes(Property.SQL_MEMORY)));
    }
    catalog.putAll(settings.options(Property.CATALOG_OPTIONS));
    return catalog;
  }

  /** For Flink's cluster and job. The keys for S3 are those of Flink's own plug-ins. */
  public static Map<String, String> flink(Settings settings) {
    Map<String, String> flink = new HashMap<>();
    flink.put(
        "execution.checkpointing.interval",
        Math.max(10, settings.length(Property.FLINK_CHECKPOINT_EVERY).toMillis()) + " ms");
    if (settings.text(Property.FLINK_BACKEND).equals("rocksdb")) {
      flink.put("state.backend.type", "rocksdb");
      flink.put("execution.checkpointing.incremental", "true");
    }
    copy(
        settings,
        flink,
        Map.of(
            Property.S3_ENDPOINT,
            "s3.endpoint",
            Property.S3_ACCESS_KEY,
            "s3.access-key",
            Property.S3_SECRET_KEY,
            "s3.secret-key"));
    flink.put("s3.endpoint.region", settings.text(Property.S3_REGION));
    flink.putAll(settings.options(Property.FLINK_OPTIONS));
    return flink;
  }

  private static void copy(Settings settings, Map<String, String> to, Map<Property, String> names) {
    names.forEach(
        (property, name) -> {
          if (settings.has(property)) {
            to.put(name, settings.text(property));
          }
        });
  }
}
