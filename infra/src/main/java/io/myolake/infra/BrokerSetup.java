package io.myolake.infra;

import static java.util.Objects.requireNonNull;

import io.myolake.settings.Address;
import io.myolake.settings.Pem;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * How a broker of ours listens. With a login, agents come over TLS and may do only what they are
 * enrolled for, while Myolake's own clients have a second port on loopback, with a secret that is
 * new at each start.
 *
 * @param listen the port may be 0, for a free one
 * @param login none, password or certificate
 * @param certificate the broker's chain and key, as PEM
 * @param ownPort 0 for a free one
 */
public record BrokerSetup(
    Address listen,
    String advertise,
    String login,
    String certificate,
    String clientCa,
    int ownPort,
    String secret) {
  static final String LOOPBACK = "127.0.0.1";
  private static final String OWN_USER = "myolake";
  private static final String PLAIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\""
          + OWN_USER
          + "\" password=\"";

  /** On a port of 127.0.0.1, with no login. */
  public static BrokerSetup open(int port) {
    return new BrokerSetup(new Address(LOOPBACK, port), LOOPBACK, "none", "", "", 0, "");
  }

  /** As the settings say. A certificate of its own is kept in the folder. */
  public static BrokerSetup of(Settings settings, Path keys) throws IOException {
    Address listen = settings.address(Property.BROKER_LISTEN);
    String host =
        settings.has(Property.BROKER_ADVERTISE)
            ? settings.text(Property.BROKER_ADVERTISE)
            : listen.host();
    String login = settings.text(Property.BROKER_LOGIN);
    String certificate =
        login.equals("none") || settings.has(Property.BROKER_CERTIFICATE)
            ? settings.text(Property.BROKER_CERTIFICATE)
            : Certificates.selfSigned(keys, host);
    return new BrokerSetup(
        listen,
        host,
        login,
        certificate,
        settings.text(Property.BROKER_CLIENT_CA),
        0,
        Secrets.next());
  }

  /** The same, where no agent finds it. */
  public BrokerSetup hidden() {
    return new BrokerSetup(
        new Address(LOOPBACK, 0), LOOPBACK, login, certificate, clientCa, 0, secret);
  }

  /** Whether agents must log in. */
  boolean isSecured() {
    return !login.equals("none");
  }

  /** Where agents reach it. */
  public Address advertised() {
    return new Address(advertise, listen.port());
  }

  BrokerSetup withPorts() throws IOException {
    int[] free = Ports.free(2);
    return new BrokerSetup(
        listen.port() == 0 ? new Address(listen.host(), free[0]) : listen,
        advertise,
        login,
        certificate,
        clientCa,
        ownPort == 0 ? free[1] : ownPort,
        secret);
  }

  Map<String, String> clientSettings() {
    return isSecured()
        ? Map.of(
            "bootstrap.servers",
            LOOPBACK + ":" + ownPort,
            "enable.metrics.push",
            "false",
            "security.protocol",
            "SASL_PLAINTEXT",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            PLAIN + secret + "\";")
        : Map.of("bootstrap.servers", advertised().toString(), "enable.metrics.push", "false");
  }

  Map<String, String> listeners(int controllerPort) {
    Map<String, String> settings = new HashMap<>();
    String controller = ",CONTROLLER://" + LOOPBACK + ":" + controllerPort;
    if (!isSecured()) {
      settings.put("listeners", "PLAINTEXT://" + listen + controller);
      settings.put("advertised.listeners", "PLAINTEXT://" + advertised());
      return settings;
    }
    String own = ",OWN://" + LOOPBACK + ":" + ownPort;
    boolean passwords = login.equals("password");
    settings.put("listeners", "AGENTS://" + listen + own + controller);
    settings.put("advertised.listeners", "AGENTS://" + advertised() + own);
    settings.put(
        "listener.security.protocol.map",
        "OWN:SASL_PLAINTEXT,CONTROLLER:SASL_PLAINTEXT,AGENTS:" + (passwords ? "SASL_SSL" : "SSL"));
    settings.put("inter.broker.listener.name", "OWN");
    settings.put("sasl.enabled.mechanisms", "PLAIN");
    settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    settings.put("sasl.mechanism.controller.protocol", "PLAIN");
    for (String listener : List.of("own", "controller")) {
      settings.put(
          "listener.name." + listener + ".plain.sasl.jaas.config",
          PLAIN + secret + "\" user_" + OWN_USER + "=\"" + secret + "\";");
    }
    settings.put(
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    settings.put("super.users", "User:" + OWN_USER);
    String agents = "listener.name.agents.";
    settings.put(agents + "ssl.keystore.type", "PEM");
    settings.put(agents + "ssl.keystore.certificate.chain", Pem.certificates(certificate));
    settings.put(agents + "ssl.keystore.key", Pem.key(certificate));
    if (passwords) {
      settings.put(agents + "sasl.enabled.mechanisms", "SCRAM-SHA-512");
      settings.put(
          agents + "scram-sha-512.sasl.jaas.config",
          "org.apache.kafka.common.security.scram.ScramLoginModule required;");
    } else {
      settings.put(agents + "ssl.client.auth", "required");
      settings.put(agents + "ssl.truststore.type", "PEM");
      settings.put(agents + "ssl.truststore.certificates", Pem.certificates(clientCa));
    }
    return settings;
  }

  Map<String, String> toMap() {
    return Map.of(
        "listen",
        listen.toString(),
        "advertise",
        advertise,
        "login",
        login,
        "certificate",
        certificate,
        "ca",
        clientCa,
        "own",
        String.valueOf(ownPort),
        "secret",
        secret);
  }

  static BrokerSetup from(Map<String, String> map) {
    UnaryOperator<String> field = name -> requireNonNull(map.get(name));
    return new BrokerSetup(
        Address.parse(field.apply("listen")).orElseThrow(),
        field.apply("advertise"),
        field.apply("login"),
        field.apply("certificate"),
        field.apply("ca"),
        Integer.parseInt(field.apply("own")),
        field.apply("secret"));
  }

  /** Without its secrets. */
  @Override
  public String toString() {
    return listen + " with login " + login;
  }
}
