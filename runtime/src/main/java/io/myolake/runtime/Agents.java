package io.myolake.runtime;

import io.myolake.infra.Access;
import io.myolake.infra.Backlog;
import io.myolake.infra.Broker;
import io.myolake.infra.BrokerSetup;
import io.myolake.infra.Secrets;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.Bindings;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.runtime.internal.pipeline.BrokerAccess;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.FrameSignature;
import io.myolake.settings.Pem;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import io.myolake.settings.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The agents that may write to a home's Kafka, each to one study. */
public final class Agents {
  private final HomeFolder home;
  private final ProgressListener listener;

  Agents(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /** Who has a credential. */
  public List<Access.Enrolled> enrolled() throws IOException {
    try (Broker broker = reach();
        Access access = new Access(broker.clientSettings())) {
      return access.enrolled();
    }
  }

  /**
   * Gives an agent a credential, and writes its settings to a new file.
   *
   * @param agent a plain name, or the subject of its certificate, such as CN=band-07
   * @return whether the file holds a password, and is not for a certificate
   * @throws IllegalArgumentException if the broker takes no such name
   */
  public boolean enrol(String agent, String study, Path file) throws IOException {
    return enrol(agent, study, List.of(), file);
  }

  /**
   * The same for a credential that is bound to some subjects. From then on their frames go to
   * rejects unless such a credential, or a command on this home, has signed them.
   */
  public boolean enrol(String agent, String study, Collection<String> subjects, Path file)
      throws IOException {
    checkName(agent);
    List<Subject> bound =
        subjects.stream()
            .distinct()
            .map(name -> Subject.of(new RecordingId(study, name, "any", "any")))
            .toList();
    for (Subject withdrawn : bound.isEmpty() ? Set.<Subject>of() : home.withdrawn()) {
      if (bound.contains(withdrawn)) {
        throw new IOException(
            "Cannot enrol " + agent + " for " + withdrawn + ", who has been withdrawn");
      }
    }
    try (Broker broker = reach();
        Access access = new Access(broker.clientSettings());
        Backlog topics = new Backlog(broker.clientSettings());
        OpenLake tables = bound.isEmpty() ? null : OpenLake.create(home, listener)) {
      for (Access.Enrolled each : access.enrolled()) {
        if (each.agent().equals(agent)) {
          throw new IOException(
              "Cannot enrol "
                  + agent
                  + ": it may write to study \""
                  + each.study()
                  + "\" already. Revoke it first");
        }
      }
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new IOException(
            "Cannot write " + file + ": it exists. Remove it, or name another with --out");
      }
      Access.Login login = Access.isCertificate(agent) ? null : Access.newLogin(agent);
      topics.create(
          List.of(Topics.frames(study), Topics.agents(study)),
          home.settings().whole(Property.KAFKA_PARTITIONS));
      // First, so that no credential is valid which nobody has.
      Bindings.Draft keys = tables == null ? null : Bindings.draft(tables.lake(), agent, bound);
      Secrets.write(file, credential(login, keys == null ? Map.of() : keys.keys()));
      try {
        if (keys != null) {
          keys.change().commit();
        }
        access.enrol(agent, study, login);
      } catch (IOException e) {
        Files.delete(file);
        throw e;
      }
      return login != null;
    }
  }

  /** Takes an agent's credential away, at once. What it has sent stays. */
  public void revoke(String agent) throws IOException {
    try (Broker broker = reach();
        Access access = new Access(broker.clientSettings())) {
      Found.require(
          "agent",
          List.of(agent),
          access.enrolled().stream().map(Access.Enrolled::agent).toList(),
          "those who are enrolled");
      access.revoke(agent);
    }
    if (boundSubjects().containsKey(agent)) {
      try (OpenLake tables = OpenLake.change(home, listener)) {
        Bindings.revoke(tables.lake(), agent);
      }
    }
  }

  /** From each agent that is bound to its subjects. */
  public Map<String, List<String>> boundSubjects() throws IOException {
    if (!Lake.existsIn(home.lake())) {
      return Map.of();
    }
    try (OpenLake tables = OpenLake.read(home)) {
      return Bindings.byAgent(tables.lake());
    }
  }

  private void checkName(String name) {
    boolean certificate = Access.isCertificate(name);
    if (!name.matches(certificate ? "[A-Z]+=\\P{Cc}{1,250}" : "[A-Za-z0-9][A-Za-z0-9._-]{0,63}")) {
      throw new IllegalArgumentException(
          "Invalid agent \""
              + name
              + "\": use up to 64 letters, digits, dots, hyphens and underscores");
    }
    String login = home.settings().text(Property.BROKER_LOGIN);
    if (home.hasOwnBroker() && login.equals(certificate ? "password" : "certificate")) {
      throw new IllegalArgumentException(
          "Invalid agent \""
              + name
              + "\": broker.login is "
              + login
              + ", so give "
              + (certificate ? "a plain name" : "its certificate's subject, such as CN=" + name));
    }
  }

  private Broker reach() throws IOException {
    if (home.hasOwnBroker() && home.settings().text(Property.BROKER_LOGIN).equals("none")) {
      throw new IOException(
          "Cannot enrol or revoke: the broker asks for no login. Write \"broker: {login: password}\" in "
              + home.folder().resolve("settings.yaml")
              + ", and start up again");
    }
    return BrokerAccess.reach(home, listener);
  }

  private String credential(Access.@Nullable Login login, Map<String, byte[]> keys)
      throws IOException {
    Settings settings = home.settings();
    Map<String, Object> kafka = new LinkedHashMap<>();
    String ca = settings.text(Property.KAFKA_CA);
    if (home.hasOwnBroker()) {
      BrokerSetup setup = home.brokerSetup();
      kafka.put(
          "servers",
          ServiceNotice.find(home)
              .map(ServiceNotice::agents)
              .orElse(setup.advertised().toString()));
      // A certificate that an authority has signed gets renewed, so agents trust that authority.
      ca = settings.has(Property.BROKER_CERTIFICATE) ? ca : setup.certificate();
    } else {
      kafka.put("servers", settings.text(Property.KAFKA_SERVERS));
      if (settings.has(Property.KAFKA_TLS)) {
        kafka.put("tls", settings.is(Property.KAFKA_TLS));
      }
    }
    kafka.putAll(
        login == null
            ? Map.of("certificate", "certificate.pem")
            : new TreeMap<>(Map.of("user", login.user(), "password", login.password()))
                .descendingMap());
    if (!keys.isEmpty()) {
      kafka.put("signing-keys", FrameSignature.spell(keys));
    }
    StringBuilder text = new StringBuilder("version: 1\nkafka:\n");
    kafka.forEach(
        (name, value) ->
            text.append("  ").append(name).append(": ").append(Yaml.json(value)).append('\n'));
    return text + (ca.isEmpty() ? "" : "  ca: |\n" + Pem.certificates(ca).indent(4));
  }
}
