package io.myolake.agent.command;

import io.myolake.agent.file.Key;
import io.myolake.agent.internal.NamedColumns;
import io.myolake.agent.internal.StatedFacts;
import io.myolake.agent.live.HostClock;
import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Situation;
import io.myolake.agent.spool.Spool;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.FrameSignature;
import io.myolake.settings.Address;
import io.myolake.settings.Clients;
import io.myolake.settings.Numbers;
import io.myolake.settings.Property;
import io.myolake.settings.Setting;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags of the agent. A command that takes them needs {@link KeyOptions} too. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AgentFlags {
  /** What the agent does, in a line. */
  public static final String DESCRIPTION =
      "Record a live device, or replay a file, through a spool on disk to Kafka.";

  /** The end of its help. */
  public static final String ORDERS =
      "%nWhile it runs, it takes lines on standard input and from --send:%n  "
          + ControlCommands.HELP
          + ".%nCtrl-C stops it in order. With --replay, the flags of \"run\" that describe a file apply too.";

  private static final Set<Key> LIVE_KEYS =
      EnumSet.of(
          Key.STUDY,
          Key.SUBJECT,
          Key.SESSION,
          Key.LABEL,
          Key.POSITION,
          Key.PLACEMENT,
          Key.REFERENCE,
          Key.DEVICE,
          Key.PROFILE,
          Key.VISIT,
          Key.TIME_ZONE,
          Key.MUSCLES,
          Key.MARKERS);
  private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,6}) ?([MG])B");
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,6})?) ?(s|min|h)");

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--list",
      description =
          "Show the serial ports and the kinds of device, or with --device lsl its streams.")
  boolean list;

  @Mixin SourceFlags source;

  @Option(
      names = "--gateway",
      paramLabel = "CSV",
      description =
          "Record many bands through one spool: a row for each, with columns such as subject, device and port. Flags stand in for empty cells.")
  @Nullable Path gateway;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "The subject's pseudonym. Required.")
  @Nullable String subject;

  @Option(names = "--study", paramLabel = "NAME", description = "The study. Default: default.")
  @Nullable String study;

  @Option(
      names = "--session",
      paramLabel = "NAME",
      description = "The session. Default: one for each wearing, named for its start.")
  @Nullable String session;

  @Option(
      names = "--placement",
      paramLabel = "NAME",
      description = "Where it is worn, such as left-forearm.")
  @Nullable String placement;

  @Option(names = "--label", paramLabel = "TEXT", description = "The label to begin with.")
  @Nullable String label;

  @Option(
      names = "--position",
      paramLabel = "TEXT",
      description = "The limb position to begin with.")
  @Nullable String position;

  @Option(
      names = "--gestures",
      paramLabel = "NAME",
      split = ",",
      description = "Labels for the keys 1 to 9, and for a calibration. 0 is for none.")
  List<String> gestures = new ArrayList<>();

  @Option(
      names = "--calibrate",
      description = "Begin with a calibration, which prompts each gesture in turn.")
  boolean calibrate;

  @Option(
      names = "--positions",
      paramLabel = "NAME",
      split = ",",
      description = "The limb positions that a calibration goes through.")
  List<String> positions = new ArrayList<>();

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Its rounds in each position. Default: 2.")
  int repeats = 2;

  @Option(
      names = "--hold",
      paramLabel = "LENGTH",
      description = "How long it holds each gesture. Default: 3s.")
  String hold = "3s";

  @Option(
      names = "--rest",
      paramLabel = "LENGTH",
      description = "How long it rests after each. Default: 3s.")
  String rest = "3s";

  @Option(
      names = "--length",
      paramLabel = "LENGTH",
      description = "Stop this long after the first sample, such as 90s, 20min or 8h.")
  @Nullable String length;

  @Option(
      names = "--frame",
      paramLabel = "LENGTH",
      description =
          "The time in each frame, from 10ms to 500ms. For the quickest live topic, the recipe's step. Default: 200ms.")
  String frame = "200ms";

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description =
          "The brokers to send to, with commas between. Default: kafka.servers of the settings.")
  @Nullable String kafka;

  @Option(names = "--offline", description = "Send nothing, and keep all frames in the spool.")
  boolean offline;

  @Option(names = "--drain", description = "Record nothing, and send what the spool holds.")
  boolean drain;

  @Option(
      names = "--spool",
      paramLabel = "DIR",
      description = "The spool. Default: spool, in the home.")
  @Nullable Path spool;

  @Option(
      names = "--spool-limit",
      paramLabel = "SIZE",
      description = "The most that it may hold, such as 500MB. Default: 32GB.")
  String spoolLimit = "32GB";

  @Option(
      names = "--send",
      paramLabel = "LINE",
      description = "Give a line, such as 'label fist', to the agent that has the spool.")
  @Nullable String send;

  /** Does what the flags say, and gives the exit code. */
  public int run(Host host) throws IOException, InterruptedException {
    if (Stream.of(
                list,
                send != null,
                drain,
                source.replay != null
                    || (source.device != null && !(list && source.device.equals("lsl")))
                    || gateway != null)
            .filter(given -> given)
            .count()
        != 1) {
      throw new ParameterException(
          command.commandLine(),
          "Give one of --device, --replay, --drain, --send and --list, or --gateway for many bands");
    }
    Path folder = spool == null ? host.home().resolve("spool") : spool;
    if (list) {
      host.out().write(source.listing());
      return ExitCode.OK;
    }
    if (send != null) {
      String answer = ControlSocket.call(folder, send);
      if (answer.startsWith("error: ")) {
        throw new ParameterException(command.commandLine(), answer.substring("error: ".length()));
      }
      host.out().write(Messages.printable(answer) + "\n");
      return ExitCode.OK;
    }
    List<Agent.Task> tasks;
    Host.Pipeline pipeline;
    long limit;
    try {
      limit = limit();
      tasks =
          drain
              ? List.of()
              : gateway == null
                  ? List.of(task(Map.of(), host))
                  : GatewayList.read(gateway, cells -> task(cells, host), host::warn);
      pipeline = pipeline(host);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
    if (drain && !Files.isDirectory(folder)) {
      throw new IOException("Cannot drain " + folder + ": there is no spool");
    }
    try (Spool opened = new Spool(folder, limit)) {
      Agent agent = new Agent(host, opened, pipeline);
      boolean done =
          drain
              ? agent.drain()
              : agent.record(tasks, kafka == null && !host.settings().has(Property.KAFKA_SERVERS));
      // As for a wrong call, so that systemd does not start it again.
      return agent.isWithdrawn() ? ExitCode.USAGE : done ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }

  private long limit() {
    Matcher size = SIZE.matcher(spoolLimit);
    if (!size.matches() || Long.parseLong(size.group(1)) == 0) {
      throw new IllegalArgumentException(
          "Invalid --spool-limit " + spoolLimit + ": write a size such as 500MB or 32GB");
    }
    return Long.parseLong(size.group(1))
        * (size.group(2).equalsIgnoreCase("G") ? 1_000_000_000 : 1_000_000);
  }

  private Host.@Nullable Pipeline pipeline(Host host) throws IOException {
    if (offline && (kafka != null || drain)) {
      throw new IllegalArgumentException(
          "Invalid --offline beside --kafka or --drain: it sends nothing");
    }
    if (kafka != null
        && !Arrays.stream(kafka.split(",", -1))
            .allMatch(broker -> Address.parse(broker).isPresent())) {
      throw new IllegalArgumentException("Invalid --kafka " + kafka + ": write HOST:PORT");
    }
    Settings settings =
        kafka == null ? host.settings() : host.settings().with(Property.KAFKA_SERVERS, kafka);
    // Keys that cannot be read must stop it before it records.
    FrameSignature.keys(settings.text(Property.KAFKA_SIGNING_KEYS));
    if (!offline && settings.has(Property.KAFKA_SERVERS)) {
      return (studies, sender) -> sender.send(Clients.kafka(settings));
    }
    Host.Pipeline embedded = offline ? null : host.pipeline();
    if (embedded == null && !offline) {
      throw new IllegalArgumentException(
          "Missing --kafka: name a broker, or a credential with --settings, or give --offline to keep all frames in the spool");
    }
    return embedded;
  }

  /** The cells of a gateway's row win over the flags. */
  private Agent.Task task(Map<String, String> cells, Host host) throws IOException {
    Map<Key, String> keys = KeyOptions.given(command);
    LIVE_KEYS.forEach(
        key ->
            keys.compute(
                key,
                (same, flag) ->
                    cells.getOrDefault(NamedColumns.name(key.flag().substring(2)), flag)));
    SourceFlags source = this.source.with(cells);
    for (Key key : keys.keySet()) {
      if (!LIVE_KEYS.contains(key)
          && (source.replay == null
              || key == Key.RECORDING
              || key == Key.START
              || key == Key.CUES)) {
        throw new IllegalArgumentException(
            "Invalid "
                + key.flag()
                + ": it is for "
                + (source.replay == null ? "files" : "\"run\""));
      }
    }
    String pseudonym = keys.get(Key.SUBJECT);
    if (pseudonym == null) {
      throw new IllegalArgumentException(
          "Missing --subject: give the pseudonym of the person who wears it");
    }
    Setting flags =
        Setting.of(
            Map.of(
                "--frame",
                frame,
                "--hold",
                hold,
                "--rest",
                rest,
                "--repeats",
                repeats,
                "--reference",
                keys.getOrDefault(Key.REFERENCE, "false")));
    Duration slice = flags.get("--frame").length();
    if (slice.toMillis() < 10 || slice.toMillis() > 500) {
      throw flags
          .get("--frame")
          .invalid("must be from 10ms to 500ms, so that a power cut costs less than a second");
    }
    RecordingId id =
        new RecordingId(
            keys.getOrDefault(Key.STUDY, RecordingId.DEFAULT_STUDY),
            pseudonym,
            keys.getOrDefault(Key.SESSION, "any"),
            "any");
    host.admit(id);
    requireKey(id, host);
    Situation situation =
        new Situation(
            new Recording(
                id,
                Instant.EPOCH,
                true,
                null,
                keys.get(Key.PLACEMENT),
                flags.get("--reference").truth(),
                null,
                StatedFacts.attributes(
                    keys, source.replay == null ? Map.of() : Map.of(Situation.REPLAY, "true"))),
            keys.get(Key.SESSION),
            HostClock.SYSTEM);
    situation.set(Mark.LABEL, keys.get(Key.LABEL));
    situation.set(Mark.POSITION, keys.get(Key.POSITION));
    Calibration calibration = calibration(flags, situation, host);
    return new Agent.Task(
        source.feeder(keys, host),
        id,
        keys.get(Key.PLACEMENT),
        source.port,
        situation,
        slice,
        seconds(),
        gestures,
        calibration);
  }

  /** The job would refuse its frames, or store them as those of a subject whom nobody meant. */
  private static void requireKey(RecordingId id, Host host) throws IOException {
    Set<String> bound =
        FrameSignature.keys(host.settings().text(Property.KAFKA_SIGNING_KEYS)).keySet();
    if (!bound.isEmpty() && !bound.contains(id.subjectKey())) {
      throw new IllegalArgumentException(
          "Invalid subject \""
              + id.subject()
              + "\" of study \""
              + id.study()
              + "\": this credential is bound to others. Check --study and --subject");
    }
  }

  /** Null without gestures. */
  private @Nullable Calibration calibration(Setting flags, Situation situation, Host host) {
    if ((calibrate && gestures.isEmpty())
        || Stream.concat(gestures.stream(), positions.stream())
            .anyMatch(name -> name.isBlank() || name.length() > Limits.TEXT)) {
      throw new IllegalArgumentException(
          "Missing --gestures, or a name among them or the positions: write them as in fist,open,pinch");
    }
    if (gestures.isEmpty()) {
      return null;
    }
    Calibration calibration =
        new Calibration(
            gestures,
            positions,
            flags.get("--repeats").whole(1, 100),
            Numbers.seconds(flags.get("--hold").length()),
            Numbers.seconds(flags.get("--rest").length()),
            situation,
            host);
    if (calibrate) {
      calibration.start();
    }
    return calibration;
  }

  private double seconds() {
    if (length == null) {
      return Double.POSITIVE_INFINITY;
    }
    Matcher parts = LENGTH.matcher(length);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "Invalid --length " + length + ": write it with its unit, such as 90s, 20min or 8h");
    }
    return Double.parseDouble(parts.group(1))
        * (parts.group(2).equals("s") ? 1 : parts.group(2).equals("h") ? 3600 : 60);
  }
}
