package io.myolake.settings;

import java.util.List;
import java.util.Locale;

/**
 * The one declaration of each entry of the settings file, from which it is read and its docs are
 * made.
 */
public enum Property {
  KAFKA_SERVERS(
      Kind.SERVERS, "", "The brokers of an outside Kafka. Without them the home has its own"),
  KAFKA_USER(Kind.TEXT, "", "The name for SASL"),
  KAFKA_PASSWORD(Kind.SECRET, "", "Its password"),
  KAFKA_SIGNING_KEYS(
      Kind.SECRET, "", "The keys of the subjects to whom an agent is bound, as enrol writes them"),
  KAFKA_MECHANISM(List.of("SCRAM-SHA-512", "SCRAM-SHA-256", "PLAIN"), "The mechanism of SASL"),
  KAFKA_TLS(
      Kind.TRUTH, "", "Whether to use TLS. By default it is on with a user, a ca or a certificate"),
  KAFKA_CA(Kind.PEM, "", "The certificates to trust, in place of the system's"),
  KAFKA_CERTIFICATE(
      Kind.PEM, "", "The client's certificate chain, with its key in unencrypted PKCS #8"),
  KAFKA_PARTITIONS(
      Kind.WHOLE, "4", "The partitions of a new study's topic. They cannot be changed later"),
  KAFKA_GENERATION(
      Kind.WHOLE,
      "1",
      "Raise it by one after Kafka has lost a topic or its last messages, so that all topics are read again"),
  KAFKA_MESSAGE_LIMIT(
      Kind.SIZE,
      "9MiB",
      "The largest message in a new topic of an outside Kafka, from 1MB to 9MiB. Lower it for a broker that allows less"),
  KAFKA_OPTIONS(Kind.OPTIONS, "", "Kafka's own client settings"),
  BROKER_LISTEN(Kind.ADDRESS, "127.0.0.1:9092", "Where the home's own broker listens for agents"),
  BROKER_ADVERTISE(
      Kind.HOST, "", "The name under which agents reach it. By default that of broker.listen"),
  BROKER_LOGIN(
      List.of("none", "password", "certificate"),
      "What it asks of agents, over TLS. Beyond loopback, none is refused"),
  BROKER_CERTIFICATE(Kind.PEM, "", "Its certificate chain and key. By default it signs its own"),
  BROKER_CLIENT_CA(Kind.PEM, "", "The authority that signs agents' certificates"),
  CATALOG_URI(Kind.CATALOG, "", "An outside Iceberg catalog. Without it the home has its own"),
  CATALOG_USER(Kind.TEXT, "", "The name for JDBC, or the client's id for OAuth 2"),
  CATALOG_PASSWORD(Kind.SECRET, "", "Its password"),
  CATALOG_TOKEN(Kind.SECRET, "", "The bearer token for a REST catalog"),
  CATALOG_WAREHOUSE(
      Kind.TEXT,
      "",
      "Where new tables go: a folder or s3://BUCKET/PATH, or a REST catalog's name for it"),
  CATALOG_OPTIONS(Kind.OPTIONS, "", "Iceberg's own catalog properties"),
  S3_ENDPOINT(Kind.URL, "", "An object store other than Amazon's"),
  S3_REGION(Kind.TEXT, "us-east-1", "Its region"),
  S3_ACCESS_KEY(Kind.SECRET, "", "The key's id. Without it the AWS SDK looks in its usual places"),
  S3_SECRET_KEY(Kind.SECRET, "", "The key"),
  FLINK_URL(
      Kind.URL,
      "",
      "The REST address of an outside Flink 2.1. Without it Flink runs in the process"),
  FLINK_SUBMIT(
      Kind.TRUTH,
      "true",
      "False if something else runs the job, such as Flink's Kubernetes operator"),
  FLINK_SUSPENDED(
      Kind.TRUTH,
      "false",
      "True, for one withdraw or repair, says that such a job is suspended though its Flink cannot be asked"),
  FLINK_STATE(Kind.PLACE, "", "Where checkpoints and savepoints go. By default state, in the home"),
  FLINK_BACKEND(List.of("heap", "rocksdb"), "Where the job keeps its state while it runs"),
  FLINK_PARALLELISM(
      Kind.WHOLE, "", "The job's parallelism, up to 720. By default the number of cores, up to 4"),
  FLINK_CHECKPOINT_EVERY(
      Kind.LENGTH, "10s", "The time between checkpoints, and so between commits"),
  FLINK_OPTIONS(Kind.OPTIONS, "", "Flink's own options"),
  LIVE_FEATURES(Kind.TRUTH, "true", "Whether the live topic has features, or predictions alone"),
  LIVE_FORM(
      List.of("json", "compact"),
      "How the live topic is written: a JSON message for each window, or an Avro message for each frame and stream"),
  HTTP_LISTEN(
      Kind.ADDRESS,
      "127.0.0.1:8750",
      "Where up serves its routes. Unless it is set, a free port stands in for a busy one"),
  HTTP_TOKEN(
      Kind.SECRET, "", "The bearer token for all routes but /health. Required beyond loopback"),
  HTTP_STUDY_TOKENS(
      Kind.OPTIONS,
      "",
      "For each study that you name, a token that opens the dashboard for that study alone"),
  ALERTS_LAG(Kind.LENGTH, "300s", "How long a frame may wait in Kafka"),
  ALERTS_SILENCE(Kind.LENGTH, "60s", "How long an open recording may go without a frame"),
  ALERTS_LOSS(Kind.PERCENT, "1", "The share of a device's packets that may be lost"),
  ALERTS_SPOOL(Kind.PERCENT, "50", "The share of its limit that a spool may take"),
  RETRAIN_WINDOWS(Kind.WHOLE, "40", "The new test windows that a candidate must be judged on"),
  RETRAIN_REPETITIONS(Kind.WHOLE, "5", "The repetitions that those must come from"),
  RETRAIN_CLASSES(
      Kind.PERCENT, "75", "The share of the promoted model's classes that they must cover"),
  RETRAIN_CONFIDENCE(
      Kind.PERCENT,
      "95",
      "The share of resamplings of those repetitions in which the candidate must win"),
  RETRAIN_MARGIN(Kind.PERCENT, "2", "The points that it may lose on the older test windows"),
  BACKUP_TO(Kind.PLACE, "", "Where up makes backups by itself"),
  BACKUP_HOURS(
      Kind.WHOLE, "24", "The hours between them. An alert is raised when the last is twice as old"),
  KEEP_DERIVED_DAYS(
      Kind.WHOLE,
      "",
      "Features and envelopes expire so many days after their recording has ended. Without it, never"),
  KEEP_CANDIDATES_DAYS(
      Kind.WHOLE,
      "",
      "Candidates that retrain has not promoted expire after so many days, with their datasets. Without it, never"),
  SQL_MEMORY(
      Kind.SIZE,
      "2GB",
      "The memory that DuckDB may take for a query, a dataset or verify, besides Java's heap. Beyond it, it spills to the home");

  enum Kind {
    TEXT("a text"),
    SECRET("a secret"),
    PEM("a PEM file, or its text"),
    TRUTH("true, false"),
    WHOLE("a whole number from 1"),
    PERCENT("0 to 100 %"),
    LENGTH("a length in ms or s"),
    SIZE("a size such as 500MB, 2GB or 8MiB"),
    CHOICE(""),
    HOST("a host's name or address"),
    ADDRESS("HOST:PORT"),
    SERVERS("HOST:PORT, with commas between"),
    URL("http://... or https://..."),
    CATALOG("jdbc:postgresql://... or https://..."),
    PLACE("a folder or s3://BUCKET/PATH"),
    OPTIONS("a map");

    final String range;

    Kind(String range) {
      this.range = range;
    }
  }

  final Kind kind;
  private final String choices;
  private final String fallback;
  private final String description;

  Property(Kind kind, String fallback, String description) {
    this.kind = kind;
    this.choices = "";
    this.fallback = fallback;
    this.description = description;
  }

  /** The first choice is the default. */
  Property(List<String> choices, String description) {
    this.kind = Kind.CHOICE;
    this.choices = String.join(", ", choices);
    this.fallback = choices.get(0);
    this.description = description;
  }

  String section() {
    return toString().substring(0, toString().indexOf('.'));
  }

  String key() {
    return toString().substring(toString().indexOf('.') + 1);
  }

  /** The environment variable that overrides it. */
  String variable() {
    return "MYOLAKE_" + name();
  }

  /** The values that it takes, in words. */
  public String range() {
    return kind == Kind.CHOICE ? choices : kind.range;
  }

  /** The default as it is written; empty if there is none. */
  public String fallback() {
    return fallback;
  }

  /** Its meaning. */
  public String description() {
    return description;
  }

  /** Its section and key, as in kafka.servers. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replaceFirst("_", ".").replace('_', '-');
  }
}
