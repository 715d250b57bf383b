package io.myolake.cli.internal.recording;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.internal.PatientLink;
import io.myolake.agent.link.Link;
import io.myolake.agent.link.Port;
import io.myolake.agent.live.Messages;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.simulator.Broadcast;
import io.myolake.agent.simulator.Effect;
import io.myolake.agent.simulator.Scene;
import io.myolake.agent.simulator.Simulated;
import io.myolake.agent.simulator.Simulation;
import io.myolake.agent.simulator.internal.RecoveryStudy;
import io.myolake.cli.internal.RootCommand;
import io.myolake.settings.Setting;
import io.myolake.settings.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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
    name = "simulate",
    description =
        "Write a simulated recording of a device, with its manifest and its ground truth.",
    abbreviateSynopsis = true,
    footer = {
      "%nExample:",
      "  myolake simulate sim --profile matrix --length 60s --with artefacts,faults",
      "  myolake run sim",
      "  myolake simulate --profile matrix --to listen://:7400"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SimulateCommand implements Callable<Integer> {
  private static final Instant FIRST_DAY = Instant.parse("2026-01-05T09:00:00Z");
  private static final String PROFILE_COPY = "profile.yaml";

  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A new or empty folder. The recording gets its name.")
  @Nullable Path target;

  @Option(
      names = "--to",
      paramLabel = "PORT",
      description =
          "In place of DIR: send it in real time to an agent, in the open protocol or as a radio's samples. A serial port, tcp://HOST:PORT or listen://:PORT.")
  @Nullable String to;

  @Option(
      names = "--profile",
      paramLabel = "NAME|FILE",
      description = "The device: a YAML file, or one that \"myolake profile\" lists.")
  String profile = "";

  @Option(
      names = "--study-of",
      paramLabel = "SUBJECTS",
      description =
          "In place of a profile: a study of so many subjects, up to 100, with a known recovery, tremor and wear.")
  @Nullable Integer subjects;

  @Option(
      names = "--length",
      paramLabel = "LENGTH",
      description =
          "At most 3600s. Default: 60s, or 3s of a radio, whose files take over 100 MB a second.")
  @Nullable String length;

  @Option(
      names = "--subject",
      paramLabel = "N",
      description = "Each number has other muscles. Default: 1.")
  int subject = 1;

  @Option(
      names = "--day",
      paramLabel = "N",
      description = "Each has other timing and noise. Default: 1.")
  int day = 1;

  @Option(
      names = "--rotation",
      paramLabel = "DEGREES",
      description = "How far the band is turned. Default: 0.")
  double rotation;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description =
          "Of a radio: a beacon's power over an antenna's noise in its band, 2 m away. Default: 10.")
  double snr = 10;

  @Option(
      names = "--with",
      paramLabel = "EFFECT",
      split = ",",
      description = "Adds artefacts, faults or shuffling.")
  List<Effect> with = new ArrayList<>();

  @Option(
      names = "--without",
      paramLabel = "EFFECT",
      split = ",",
      description = "Leaves out labels, postures, creep or warming.")
  List<Effect> without = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (profile.isEmpty() == (subjects == null)
        || (subjects != null && (target == null || subjects < 1 || subjects > 100))) {
      throw new ParameterException(
          spec.commandLine(),
          "Give either --profile, or a folder and --study-of with 1 to 100 subjects");
    }
    if ((target == null) == (to == null) || (to != null && to.startsWith("udp:"))) {
      throw new ParameterException(
          spec.commandLine(),
          "Give either a folder, or --to with a serial port, tcp://HOST:PORT or listen://:PORT");
    }
    if (target != null && subjects != null) {
      makeEmpty(target);
      RecoveryStudy.write(target, subjects);
      myolake.print("Wrote " + target + ": the recordings, study.yaml, truth.csv and manifest.csv");
      myolake
          .out()
          .write(
              "\nTry next:\n  "
                  + myolake.command("study", "load", target.resolve("study.yaml").toString())
                  + "\n  "
                  + myolake.command("run", target.toString(), "--tremor")
                  + "\n");
    } else if (target != null) {
      write(simulated(), target);
    } else {
      send(simulated(), requireNonNull(to));
    }
    return ExitCode.OK;
  }

  private void send(Simulated device, String address) throws IOException, InterruptedException {
    Port port;
    try {
      port = Port.of(address);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    myolake.console().say("Sending to " + port + " once an agent answers...");
    try (Link link =
        address.startsWith("listen://") ? new PatientLink(port) : port.open(Broadcast.BAUD)) {
      device.send(link);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException("Cannot send to " + port + ": " + e.getMessage(), e);
    }
  }

  private static void makeEmpty(Path folder) throws IOException {
    Files.createDirectories(folder);
    try (Stream<Path> content = Files.list(folder)) {
      if (content.findAny().isPresent()) {
        throw new IOException("Cannot simulate into " + folder + ": it is not empty");
      }
    }
  }

  private void write(Simulated device, Path folder) throws IOException {
    makeEmpty(folder);
    String name = device.write(folder);
    boolean builtIn = Profile.NAMES.contains(profile);
    if (!builtIn) {
      Files.copy(Path.of(profile), folder.resolve(PROFILE_COPY));
    }
    // Last, so that a folder which was left half written is not taken for a recording.
    Files.writeString(
        folder.resolve("manifest.csv"),
        "file,study,subject,session,recording,start,profile\n%s,simulated,s%d,day%d,\"%s\",%s,%s\n"
            .formatted(
                name,
                subject,
                day,
                String.valueOf(folder.toRealPath().getFileName()).replace("\"", "\"\""),
                FIRST_DAY.plus(Duration.ofDays(day - 1)),
                builtIn ? profile : PROFILE_COPY));
    myolake
        .out()
        .write(
            "Wrote "
                + Messages.printable(folder.toString())
                + ": "
                + name
                + ", truth.csv and manifest.csv\n\nTry next:\n  "
                + myolake.command("run", folder.toString())
                + "\n");
  }

  private Simulated simulated() throws IOException {
    Set<Effect> effects = new HashSet<>(Effect.USUAL);
    effects.addAll(with);
    without.forEach(effects::remove);
    try {
      Profile device = Profile.named(profile, Path.of(""));
      Setting flags =
          Setting.of(
              Map.of(
                  "--length",
                  length != null ? length : device.radio() == null ? "60s" : "3s",
                  "--subject",
                  subject,
                  "--day",
                  day,
                  "--rotation",
                  rotation,
                  "--snr",
                  snr));
      long seed =
          100_000L * flags.get("--subject").whole(1, 99_999) + flags.get("--day").whole(1, 99_999);
      return Simulated.of(
          new Simulation(
              device,
              Scene.of(device, seed, flags.get("--length").length(), effects),
              subject,
              day,
              flags.get("--rotation").number(-360, 360)),
          Profile.NAMES.contains(profile)
              ? Profile.builtIn(profile)
              : Yaml.decode(Files.readAllBytes(Path.of(profile))),
          flags.get("--snr").number(-40, 80));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }
}
