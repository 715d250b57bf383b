package io.myolake.cli;

import io.myolake.cli.ingest.Brokers;
import io.myolake.cli.ingest.Home;
import io.myolake.cli.ingest.Notice;
import io.myolake.cli.output.ResultFormat;
import io.myolake.infra.Access;
import io.myolake.infra.Backlog;
import io.myolake.infra.Broker;
import io.myolake.infra.BrokerSetup;
import io.myolake.infra.Secrets;
import io.myolake.lakehouse.sql.Query;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.settings.Pem;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import io.myolake.settings.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "enrol",
    description =
        "Give an agent a credential that may write to one study alone. Without a name, list who has one.",
    footer = {
      "%nExample:",
      "  myolake enrol band-07 --study stroke",
      "  myolake-agent --settings band-07.yaml --study stroke --subject p07 --device myo --port /dev/ttyACM0"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class EnrolCommand implements Callable<Integer> {
  @ParentCommand Myolake myolake;
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "AGENT",
      arity = "0..1",
      description =
          "A name of letters, digits and hyphens, or the subject of its certificate, such as CN=band-07.")
  @Nullable String agent;

  @Option(names = "--study", paramLabel = "NAME", description = "The study. Default: default.")
  String study = RecordingId.DEFAULT_STUDY;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where the agent's settings go. Default: AGENT.yaml.")
  @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    Home home = myolake.home();
    try {
      study = new RecordingId(study, "any", "any", "any").study();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    if (agent != null) {
      checkName(home, agent);
    }
    try (Broker broker = reach(myolake);
        Access access = new Access(broker.clientSettings());
        Backlog topics = new Backlog(broker.clientSettings())) {
      List<Access.Enrolled> enrolled = access.enrolled();
      if (agent == null) {
        Query.Sink table = ResultFormat.TABLE.to(myolake.out());
        table.columns(List.of("study", "agent"));
        for (Access.Enrolled each : enrolled) {
          table.row(Arrays.asList(each.study(), each.agent()));
        }
        table.end();
        return ExitCode.OK;
      }
      for (Access.Enrolled each : enrolled) {
        if (each.agent().equals(agent)) {
          throw new IOException(
              "Cannot enrol "
                  + agent
                  + ": it may write to study \""
                  + each.study()
                  + "\" already. Revoke it first");
        }
      }
      Path file =
          out != null
              ? out
              : Path.of(agent.replaceFirst("^CN=", "").replaceAll("[^A-Za-z0-9-]+", "_") + ".yaml");
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new IOException(
            "Cannot write " + file + ": it exists. Remove it, or name another with --out");
      }
      Access.Login login = Access.isCertificate(agent) ? null : Access.newLogin(agent);
      topics.create(
          List.of(Topics.frames(study), Topics.agents(study)),
          home.settings().whole(Property.KAFKA_PARTITIONS));
      // First, so that no credential is valid which nobody has.
      Secrets.write(file, credential(home, login));
      try {
        access.enrol(agent, study, login);
      } catch (IOException e) {
        Files.delete(file);
        throw e;
      }
      myolake.print(
          "Enrolled "
              + agent
              + " for study \""
              + study
              + "\". Take "
              + file
              + " to its computer, and start it with --settings"
              + (login == null
                  ? ". Put its certificate and key beside that, as certificate.pem"
                  : ". Keep the file secret"));
    }
    return ExitCode.OK;
  }

  private void checkName(Home home, String name) {
    boolean certificate = Access.isCertificate(name);
    if (!name.matches(certificate ? "[A-Z]+=\\P{Cc}{1,250}" : "[A-Za-z0-9][A-Za-z0-9._-]{0,63}")) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid agent \""
              + name
              + "\": use up to 64 letters, digits, dots, hyphens and underscores");
    }
    String login = home.settings().text(Property.BROKER_LOGIN);
    if (home.hasOwnBroker() && login.equals(certificate ? "password" : "certificate")) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid agent \""
              + name
              + "\": broker.login is "
              + login
              + ", so give "
              + (certificate ? "a plain name" : "its certificate's subject, such as CN=" + name));
    }
  }

  static Broker reach(Myolake myolake) throws IOException {
    Home home = myolake.home();
    if (home.hasOwnBroker() && home.settings().text(Property.BROKER_LOGIN).equals("none")) {
      throw new IOException(
          "Cannot enrol or revoke: the broker asks for no login. Write \"broker: {login: password}\" in "
              + home.folder().resolve("settings.yaml")
              + ", and start up again");
    }
    return Brokers.reach(home, myolake.console());
  }

  private static String credential(Home home, Access.@Nullable Login login) throws IOException {
    Settings settings = home.settings();
    Map<String, Object> kafka = new LinkedHashMap<>();
    String ca = settings.text(Property.KAFKA_CA);
    if (home.hasOwnBroker()) {
      BrokerSetup setup = home.brokerSetup();
      kafka.put(
          "servers", Notice.find(home).map(Notice::agents).orElse(setup.advertised().toString()));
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
    StringBuilder text = new StringBuilder("version: 1\nkafka:\n");
    kafka.forEach(
        (name, value) ->
            text.append("  ").append(name).append(": ").append(Yaml.json(value)).append('\n'));
    return text + (ca.isEmpty() ? "" : "  ca: |\n" + Pem.certificates(ca).indent(4));
  }
}
