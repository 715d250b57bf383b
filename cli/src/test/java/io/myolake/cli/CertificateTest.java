package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.infra.Access;
import io.myolake.infra.BrokerSetup;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Clients;
import io.myolake.settings.Pem;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A broker that knows its agents by their certificates. */
@Tag("slow")
@Timeout(180)
class CertificateTest {
  @TempDir Path folder;

  /** A key with a certificate that signs itself, for CN=Myolake broker. */
  private String certificate(String name) throws IOException {
    return BrokerSetup.of(
            Settings.NONE.with(Property.BROKER_LOGIN, "password"), folder.resolve(name))
        .certificate();
  }

  private void send(Path credential, String certificate, String study) throws IOException {
    Files.writeString(folder.resolve("certificate.pem"), certificate);
    Map<String, String> kafka =
        new HashMap<>(Clients.kafka(Settings.load(credential, folder, Map.of())));
    kafka.put("max.block.ms", "5000");
    try (FrameSender sender = new FrameSender(kafka)) {
      sender.send(
          new Frame(
              Recording.of(new RecordingId(study, "p", "1", "r"), Instant.EPOCH),
              1,
              0,
              true,
              List.of(),
              List.of()));
      sender.flush();
    }
  }

  @Test
  void onlyACertificateThatIsTrustedAndEnrolledCanWrite() throws Exception {
    String trusted = certificate("trusted");
    Path home = Files.createDirectories(folder.resolve("home"));
    Files.writeString(home.resolve("authority.pem"), Pem.certificates(trusted));
    Files.writeString(
        home.resolve("settings.yaml"),
        "broker: {login: certificate, client-ca: authority.pem, listen: '127.0.0.1:"
            + Call.freePort()
            + "'}");
    Path credential = folder.resolve("agent.yaml");
    assertThat(Call.of("enrol", "band", "--home", home).err())
        .contains("give its certificate's subject");
    // No service runs, so the command starts the broker for itself.
    Call.of("enrol", "CN=Myolake broker", "--study", "one", "--out", credential, "--home", home)
        .succeeds();

    BrokerSetup setup = new HomeFolder(home, Settings.load(null, home, Map.of())).brokerSetup();
    try (EmbeddedKafka broker = EmbeddedKafka.start(home.resolve("kafka"), setup);
        Access access = new Access(broker.clientSettings())) {
      send(credential, trusted, "one");
      assertThatThrownBy(() -> send(credential, trusted, "two"))
          .hasMessageContaining("Not authorized");
      String stranger = certificate("stranger");
      assertThatThrownBy(() -> send(credential, stranger, "one"))
          .hasMessageContaining("Cannot send frames to Kafka");
      access.revoke("CN=Myolake broker");
      assertThatThrownBy(() -> send(credential, trusted, "one"))
          .hasMessageContaining("Cannot send frames to Kafka");
    }
  }
}
