package io.myolake.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  private static final String SECRET = "hunter2";
  private static final String PEM =
      "-----BEGIN CERTIFICATE-----\nQUJD\n-----END CERTIFICATE-----\n";

  @TempDir Path home;

  private Settings load(String yaml, Map<String, String> environment) throws IOException {
    Files.writeString(home.resolve("settings.yaml"), yaml);
    return Settings.load(null, home, environment);
  }

  @Test
  void aHomeWithoutAFileHasTheDefaults() throws IOException {
    Settings settings =
        Settings.load(null, home, Map.of("MYOLAKE_KAFKA_SERVICE_HOST", "set by Kubernetes"));

    assertThat(settings.has(Property.KAFKA_SERVERS)).isFalse();
    assertThat(settings.address(Property.BROKER_LISTEN)).isEqualTo(new Address("127.0.0.1", 9092));
    assertThat(Clients.flink(settings))
        .containsEntry("execution.checkpointing.interval", "10000 ms");
    assertThatThrownBy(() -> Settings.load(home.resolve("gone.yaml"), home, Map.of()))
        .isInstanceOf(NoSuchFileException.class);
  }

  @Test
  void theEnvironmentWinsAndSecretsMayStandElsewhere() throws IOException {
    Files.writeString(home.resolve("kafka-password"), "a\"b\\c\r\n");
    Files.writeString(home.resolve("ca.pem"), "Issued by us\r\n" + PEM.replace("\n", "\r\n"));
    Path key = Files.writeString(home.resolve("key"), "from a file\n");
    Settings settings =
        load(
            """
        kafka: {servers: [a:1, b:2], user: me, password: {file: kafka-password}, ca: ca.pem, options: {linger.ms: 5}}
        catalog: {uri: "jdbc:postgresql://db/lake", user: me, password: {env: DB}, warehouse: s3://bucket/lake/}
        s3: {endpoint: "http://store:9000", access-key: id, secret-key: {file: not-read}}
        flink: {backend: RocksDB, state: checkpoints, options: {state.backend.type: forst}}
        """,
            Map.of(
                "DB",
                SECRET,
                "MYOLAKE_KAFKA_USER",
                "you",
                "MYOLAKE_S3_SECRET_KEY_FILE",
                key.toString()));

    assertThat(Clients.kafka(settings))
        .containsEntry("bootstrap.servers", "a:1,b:2")
        .containsEntry("security.protocol", "SASL_SSL")
        .containsEntry("linger.ms", "5")
        .containsEntry("ssl.truststore.certificates", PEM)
        .hasEntrySatisfying(
            "sasl.jaas.config",
            login -> assertThat(login).endsWith("username=\"you\" password=\"a\\\"b\\\\c\";"));
    assertThat(Clients.catalog(settings))
        .containsEntry("jdbc.password", SECRET)
        .containsEntry("warehouse", "s3://bucket/lake")
        .containsEntry("s3.secret-access-key", "from a file");
    assertThat(Clients.flink(settings))
        .containsEntry("state.backend.type", "forst")
        .containsEntry("execution.checkpointing.incremental", "true");
    assertThat(settings.text(Property.FLINK_STATE))
        .isEqualTo(home.resolve("checkpoints").toString());
    assertThat(settings.toString()).doesNotContain(SECRET);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "kafak: {}|Unknown setting \"kafak\" in settings: did you mean \"kafka\"?",
        "kafka: {password:hunter2}|Unknown setting \"password...\" in kafka",
        "kafka: hunter2|Invalid kafka: must be a map",
        "kafka: {password: *hunter2}|Invalid YAML in line 1",
        "kafka: {password: !hunter2 x}|Invalid YAML",
        "kafka: {password: 007}|Invalid kafka.password: write a text in quotes",
        "kafka: {password: [hunter2]}|Invalid kafka.password: write a text in quotes",
        "kafka: {password: {file: gone}}|gone: no such file",
        "kafka: {password: {env: GONE}}|Missing kafka.password: the environment has no GONE",
        "kafka: {password: hunter2}|Missing kafka.user: kafka.password needs it",
        "kafka: {servers: }|Missing kafka.servers: give it a value",
        "kafka: {servers: broker}|Invalid kafka.servers broker: write HOST:PORT",
        "kafka: {servers: 'me:hunter2@broker:1'}|may not stand in the address",
        "kafka: {ca: '----- hunter2'}|Invalid kafka.ca: it has no block BEGIN CERTIFICATE",
        "kafka: {options: {ssl: {key: hunter2}}}|write one value under its whole name",
        "catalog: {uri: 'jdbc:postgresql://db/x?password=hunter2'}|may not stand in the address",
        "catalog: {uri: 'jdbc:mysql://db/x'}|write jdbc:postgresql://... or https://...",
        "catalog: {warehouse: 'hdfs://x/y'}|write a folder or s3://BUCKET/PATH",
        "flink: {parallelism: 721}|must be a whole number from 1 to 720",
        "broker: {listen: '0.0.0.0:9092'}|Set broker.login",
        "broker: {listen: '0.0.0.0:9092', login: password}|Missing broker.advertise",
        "broker: {login: certificate}|Missing broker.client-ca",
        "http: {listen: '127.0.0.1.example.org:80'}|Set http.token",
        "http: {token: hunter2}|16 or more characters",
        "flink: {options: {rest.bind-address: 0.0.0.0}}|listens on loopback alone",
        "kafka: {message-limit: 900kB}|Invalid kafka.message-limit 900kB: must be from 1MB to 9MiB",
        "sql: {memory: 2}|Invalid sql.memory 2: write a size such as 500MB",
        "sql: {memory: 0GB}|Invalid sql.memory 0GB: must be above 0",
        "version: 2|reads settings up to version 1"
      })
  void namesWhatIsWrongAndNeverASecret(String yaml, String message) {
    assertThatThrownBy(() -> load(yaml, Map.of()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(message)
        .satisfies(
            error ->
                assertThat(
                        Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                            .map(Throwable::toString))
                    .noneMatch(text -> text.contains(SECRET)));
  }

  @ParameterizedTest
  @CsvSource({"2GB, 2000000000", "1.5 gb, 1500000000", "512MiB, 536870912"})
  void theMemoryOfSqlReachesTheCatalogInBytes(String size, String bytes) throws IOException {
    assertThat(Clients.catalog(load("sql: {memory: " + size + "}", Map.of())))
        .containsEntry("myolake.sql.memory", bytes);
    assertThat(Clients.catalog(Settings.NONE)).doesNotContainKey("myolake.sql.memory");
  }

  @Test
  void aSlipInAVariableIsRefused() {
    assertThatThrownBy(() -> load("", Map.of("MYOLAKE_KAFKA_SERVER", "a:1")))
        .hasMessageContaining("did you mean \"MYOLAKE_KAFKA_SERVERS\"?");
    assertThatThrownBy(() -> load("", Map.of("MYOLAKE_LIVE_FEATURES", "perhaps")))
        .hasMessage("MYOLAKE_LIVE_FEATURES: Invalid live.features perhaps: must be true or false");
  }
}
