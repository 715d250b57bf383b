package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.infra.BrokerSetup;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.settings.Address;
import io.myolake.settings.Pem;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The job on another's Kafka, over TLS, with no more rights than the manual asks for. */
@Tag("slow")
@Timeout(180)
class OutsideKafkaTest {
  @TempDir Path folder;

  private static AclBinding allow(String user, ResourcePattern resource, AclOperation operation) {
    return new AclBinding(
        resource, new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW));
  }

  private static void grant(Admin admin, String user) throws Exception {
    ResourcePattern topics =
        new ResourcePattern(ResourceType.TOPIC, "myolake.", PatternType.PREFIXED);
    ResourcePattern group = new ResourcePattern(ResourceType.GROUP, "myolake", PatternType.LITERAL);
    List<AclBinding> rights =
        List.of(
            allow(user, topics, AclOperation.CREATE), allow(user, topics, AclOperation.READ),
            allow(user, topics, AclOperation.WRITE), allow(user, group, AclOperation.READ));
    admin.createAcls(rights).all().get();
    await()
        .until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(rights));
  }

  /** Starts the broker, and writes the home's settings for it. */
  static EmbeddedKafka outside(Path folder, String login, Path home) throws Exception {
    Settings secured = Settings.NONE.with(Property.BROKER_LOGIN, "password");
    String client = BrokerSetup.of(secured, folder.resolve("client")).certificate();
    String server = BrokerSetup.of(secured, folder.resolve("server")).certificate();
    Address address = new Address("127.0.0.1", Call.freePort());
    Files.createDirectories(home);
    Files.writeString(home.resolve("ca.pem"), Pem.certificates(server));
    Files.writeString(home.resolve("client.pem"), client);
    boolean password = login.equals("password");
    Files.writeString(
        home.resolve("settings.yaml"),
        "kafka: {servers: '%s', ca: ca.pem, message-limit: 1MB, %s}"
            .formatted(
                address,
                password ? "user: job, password: 'a \"b\" c'" : "certificate: client.pem"));
    EmbeddedKafka broker =
        EmbeddedKafka.start(
            folder.resolve("kafka"),
            new BrokerSetup(address, address.host(), login, server, client, 0, "secret"));
    try (Admin admin = Admin.create(new HashMap<String, Object>(broker.clientSettings()))) {
      admin
          .alterUserScramCredentials(
              List.of(
                  new UserScramCredentialUpsertion(
                      "job",
                      new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096),
                      "a \"b\" c")))
          .all()
          .get();
      grant(admin, password ? "job" : "CN=Myolake broker");
    }
    return broker;
  }

  @ParameterizedTest
  @ValueSource(strings = {"password", "certificate"})
  void storesEverySample(String login) throws Exception {
    Path home = folder.resolve("home");
    Path file = Call.recording(folder.resolve("a.csv"), 3000, 1);
    try (EmbeddedKafka broker = outside(folder, login, home);
        Admin admin = Admin.create(new HashMap<String, Object>(broker.clientSettings()))) {
      Call.of("run", file, "--subject", "p", "--session", "1", "--rate", 1000, "--home", home)
          .succeeds();
      assertThat(Call.of("enrol", "--home", home).err())
          .contains("needs the right to alter the cluster");
      ConfigResource topic =
          new ConfigResource(ConfigResource.Type.TOPIC, "myolake.frames.default");
      assertThat(
              admin
                  .describeConfigs(List.of(topic))
                  .all()
                  .get()
                  .get(topic)
                  .get("max.message.bytes")
                  .value())
          .isEqualTo("1000000");
      assertThat(Call.sql(home, "select count(*) from features")).containsExactly("57");
      if (login.equals("password")) {
        handOverToAFlinkThatIsAway(home, file);
        assertThat(admin.listTopics().names().get()).contains("myolake.withdrawals.default");
      }
    }
    assertThat(home.resolve("kafka")).doesNotExist();
  }

  private static void handOverToAFlinkThatIsAway(Path home, Path file) throws Exception {
    Path settings = home.resolve("settings.yaml");
    String others =
        Files.readString(settings)
            + "\nflink: {url: 'http://127.0.0.1:%d', options: {rest.retry.max-attempts: 0}, submit: false"
                .formatted(Call.freePort());
    Files.writeString(settings, others + "}");
    assertThat(
            Call.of(
                    "run",
                    file,
                    "--subject",
                    "p",
                    "--session",
                    "1",
                    "--rate",
                    1000,
                    "--window",
                    "100ms",
                    "--home",
                    home)
                .succeeds()
                .err())
        .contains("The flags of a recipe have no effect on the job");

    Call refused = Call.of("withdraw", "p", "--yes", "--home", home);
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err())
        .contains("the job may still be running", "MYOLAKE_FLINK_SUSPENDED=true");
    assertThat(Call.sql(home, "select count(*) from withdrawals")).containsExactly("0");

    Files.writeString(settings, others + ", suspended: true}");
    assertThat(Call.of("withdraw", "p", "--yes", "--home", home).succeeds().err())
        .doesNotContain("Cannot tell the agents");
    assertThat(Call.sql(home, "select count(*) from features")).containsExactly("0");
  }
}
