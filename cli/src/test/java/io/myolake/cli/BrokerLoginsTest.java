package io.myolake.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.myolake.infra.Access;
import io.myolake.infra.internal.BrokerLogins;
import io.myolake.infra.internal.BrokerStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a backup takes from a broker that has run for long enough to have snapshots. */
@Tag("slow")
class BrokerLoginsTest {
  @TempDir Path broker;

  private KafkaRaftServer start(String address) throws IOException {
    BrokerStorage.format(broker);
    String controller = "127.0.0.1:" + Call.freePort();
    Map<String, String> settings = new HashMap<>();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "1");
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", "1@" + controller);
    settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
    settings.put("log.dirs", broker.toString());
    settings.put("log.cleaner.enable", "false");
    settings.put("controlled.shutdown.enable", "false");
    settings.put(
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    settings.put("super.users", "User:ANONYMOUS");
    settings.put("metadata.log.max.record.bytes.between.snapshots", "2000");
    KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
    server.startup();
    return server;
  }

  private List<Path> files(String ending) throws IOException {
    try (Stream<Path> all = Files.list(broker.resolve(BrokerStorage.METADATA_LOG))) {
      return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  private String logins() throws IOException {
    byte[] stored = BrokerLogins.of(broker, 1).encode();
    assertThat(BrokerLogins.decode(stored).encode()).isEqualTo(stored);
    return new String(stored, ISO_8859_1);
  }

  @Test
  void loginsComeFromTheLatestSnapshotAndTheLogAfterIt() throws Exception {
    String address = "127.0.0.1:" + Call.freePort();
    Access.Login login = Access.newLogin("early");
    KafkaRaftServer server = start(address);
    try (Access access = new Access(Map.of("bootstrap.servers", address))) {
      access.enrol("early", "ward", login);
      access.enrol("revoked", "ward", Access.newLogin("revoked"));
      for (int i = 0; i < 10; i++) {
        access.enrol("band-" + i, "ward", Access.newLogin("band-" + i));
      }
      await().until(() -> !files(".checkpoint").isEmpty());
      access.revoke("revoked");
      access.enrol("late", "ward", Access.newLogin("late"));

      assertThat(logins())
          .contains("early", "band-9", "late")
          .doesNotContain("revoked", login.password());
    } finally {
      server.shutdown();
      server.awaitShutdown();
    }

    Path log = files(".log").get(0);
    byte[] bytes = Files.readAllBytes(log);
    Files.write(log, Arrays.copyOf(bytes, bytes.length - 3));
    assertThat(logins()).as("with a batch that is half written").contains("early", "band-9");
    Files.delete(log);
    assertThat(logins()).as("from the snapshot alone").contains("early");

    List<Path> snapshots = files(".checkpoint");
    Path latest = snapshots.get(snapshots.size() - 1);
    Files.writeString(
        latest, Files.readString(latest, ISO_8859_1).replace("early", "earlx"), ISO_8859_1);
    assertThatThrownBy(this::logins).hasMessageStartingWith("Cannot read " + latest);
  }

  @Test
  void aLaterVersionIsRefused() {
    assertThatThrownBy(() -> BrokerLogins.decode(new byte[] {2}))
        .hasMessage("Cannot read the agents' logins of version 2: upgrade Myolake");
  }
}
