package io.myolake.agent.command;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.device.Connection;
import io.myolake.agent.device.DeviceKind;
import io.myolake.agent.device.DeviceKinds;
import io.myolake.agent.device.Driver;
import io.myolake.agent.file.FileInput;
import io.myolake.agent.file.FileInputs;
import io.myolake.agent.file.Key;
import io.myolake.agent.internal.Plugins;
import io.myolake.agent.internal.lsl.LslDevice;
import io.myolake.agent.link.Port;
import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Replay;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Source;
import io.myolake.agent.source.Survey;
import io.myolake.settings.Setting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where an agent's samples come from. */
final class SourceFlags {
  @Option(
      names = "--device",
      paramLabel = "KIND",
      description = "The kind of device, as --list names it.")
  @Nullable String device;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description =
          "A serial port, tcp://HOST:PORT to call the device, or listen://:PORT or udp://:PORT to wait for it.")
  @Nullable String port;

  @Option(
      names = "--baud",
      paramLabel = "N",
      description = "Bits a second on a serial port. Default: the device's usual.")
  @Nullable Integer baud;

  @Option(
      names = "--profile",
      paramLabel = "NAME|FILE",
      description = "What a device's lines of text or radio samples hold.")
  @Nullable String profile;

  @Option(
      names = "--address",
      paramLabel = "ADDRESS",
      description = "Which Myo to connect to. Default: the first that is found.")
  @Nullable String address;

  @Option(
      names = "--montage",
      paramLabel = "bipolar|common",
      description =
          "For a Cyton: each channel between its two pins, as EMG needs, or all against SRB2. Default: common.")
  @Nullable String montage;

  @Option(
      names = "--streams",
      paramLabel = "NAMES",
      description =
          "For lsl: the names or types of the streams, with commas between. Default: EMG,Markers.")
  @Nullable String streams;

  @Option(
      names = "--lsl-hosts",
      paramLabel = "HOST[:PORT]",
      description =
          "For lsl: where to look, with commas between. 255.255.255.255 is the whole local network. Default: this computer.")
  @Nullable String lslHosts;

  @Option(
      names = "--replay",
      paramLabel = "FILE",
      description = "Play a recording in place of a device.")
  @Nullable Path replay;

  @Option(
      names = "--speed",
      paramLabel = "N|max",
      description = "How many times faster than real time it is played. Default: 1.")
  String speed = "1";

  /** The same with the cells of a gateway's row in place of the flags of their names. */
  SourceFlags with(Map<String, String> cells) {
    SourceFlags own = new SourceFlags();
    own.device = cells.getOrDefault("device", device);
    own.port = cells.getOrDefault("port", port);
    own.baud =
        cells.containsKey("baud")
            ? Integer.valueOf(Setting.of(cells).get("baud").whole(1, Integer.MAX_VALUE))
            : baud;
    own.profile = cells.getOrDefault("profile", profile);
    own.address = cells.getOrDefault("address", address);
    own.montage = cells.getOrDefault("montage", montage);
    own.streams = cells.getOrDefault("streams", streams);
    own.lslHosts = lslHosts;
    own.replay = cells.containsKey("replay") ? Path.of(cells.get("replay")) : replay;
    own.speed = cells.getOrDefault("speed", speed);
    if (own.device == null && own.replay == null) {
      throw new IllegalArgumentException(
          "Missing device: fill in a device or a replay column, or give --device");
    }
    return own;
  }

  /** Throws IllegalArgumentException with what to change. */
  Agent.Feeder feeder(Map<Key, String> keys, Host host) throws IOException {
    return replay == null
        ? live(keys.get(Key.MARKERS))
        : replayed(
            replay,
            keys,
            speed.equals("max")
                ? Double.POSITIVE_INFINITY
                : Setting.of(Map.of("--speed", speed)).get("--speed").number(0.01, 1e6),
            host);
  }

  /** By their names. */
  private static Map<String, DeviceKind> kinds() {
    Map<String, DeviceKind> kinds = new LinkedHashMap<>();
    Plugins.of(DeviceKinds.class)
        .forEach(own -> own.all().forEach(kind -> kinds.putIfAbsent(kind.name(), kind)));
    return kinds;
  }

  /** What --list shows: the ports and devices, or with --device lsl the streams that answer. */
  String listing() throws IOException {
    if (device != null) {
      return lines("Streams", LslDevice.listing(lslHosts));
    }
    return lines("Serial ports", Port.serial())
        + "\n"
        + lines(
            "Devices",
            kinds().values().stream()
                .map(kind -> "%-24s%s".formatted(kind.name(), kind.description()))
                .toList());
  }

  private static String lines(String title, List<String> lines) {
    return (lines.isEmpty() ? List.of("none") : lines)
        .stream()
            .map(line -> "  " + Messages.printable(line) + "\n")
            .collect(Collectors.joining("", title + "\n", ""));
  }

  private Agent.Feeder live(@Nullable String markers) {
    Map<String, DeviceKind> kinds = kinds();
    DeviceKind kind =
        requireNonNull(
            kinds.get(Setting.of(device).choice("device", kinds.keySet().toArray(String[]::new))));
    if (baud != null && baud < 1) {
      throw new IllegalArgumentException("Invalid --baud " + baud + ": must be above 0");
    }
    Map<String, String> flags = new TreeMap<>();
    BiConsumer<String, @Nullable Object> give =
        (name, value) ->
            Optional.ofNullable(value).ifPresent(given -> flags.put(name, given.toString()));
    give.accept("baud", baud);
    give.accept("profile", profile);
    give.accept("address", address);
    give.accept("montage", montage);
    give.accept("streams", streams);
    give.accept("lsl-hosts", lslHosts);
    give.accept("markers", markers);
    Driver driver = kind.driver(flags);
    Port place = kind.port(port);
    return (recorder, writer) -> Connection.keep(driver, place, recorder);
  }

  /** The file is read through first, so that one which cannot be read leaves nothing behind. */
  private Agent.Feeder replayed(Path file, Map<Key, String> keys, double pace, Host host)
      throws IOException {
    if (port != null) {
      throw new IllegalArgumentException("Invalid --port beside --replay: give one of them");
    }
    List<InputException> failures = new ArrayList<>();
    List<FileInput> inputs = new FileInputs(keys, null, host::warn, failures::add).at(file);
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
    if (inputs.size() != 1) {
      throw new IllegalArgumentException(
          "Invalid --replay "
              + file
              + ": it holds "
              + inputs.size()
              + " recordings, and one is played at a time");
    }
    long rejects = Survey.of(inputs.get(0), host::warn, reject -> {}).rejects();
    if (rejects > 0) {
      host.warn(file + ": " + rejects + " damaged parts go to the rejects");
    }
    return (recorder, writer) -> {
      try (Source source = inputs.get(0).open(warning -> {})) {
        new Replay(recorder, pace, writer::isKeepingUp).play(source);
      }
    };
  }
}
