package io.myolake.agent.internal.lsl;

import io.myolake.agent.device.DeviceKind;
import io.myolake.agent.device.Driver;
import io.myolake.agent.internal.BuiltInDevices;
import io.myolake.agent.link.Link;
import io.myolake.agent.link.Port;
import io.myolake.schemas.Mark;
import io.myolake.settings.Setting;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The streams of Lab Streaming Layer, as one device. */
public final class LslDevice implements DeviceKind {
  @Override
  public String name() {
    return "lsl";
  }

  @Override
  public String description() {
    return "Streams of Lab Streaming Layer, chosen by --streams; it needs no port";
  }

  @Override
  public Driver driver(Map<String, String> flags) {
    BuiltInDevices.allow(name(), flags, "streams", "lsl-hosts", "markers");
    boolean labels =
        Setting.of(flags.getOrDefault("markers", "events"))
            .choice("markers", new String[] {"events", "labels"})
            .equals("labels");
    List<String> wanted =
        Arrays.stream(flags.getOrDefault("streams", "EMG,Markers").split(","))
            .map(String::strip)
            .toList();
    return new LslDriver(hosts(flags.get("lsl-hosts")), wanted, labels ? Mark.LABEL : Mark.EVENT);
  }

  @Override
  public Port port(@Nullable String given) {
    if (given != null) {
      throw new IllegalArgumentException(
          "Invalid --port for lsl: choose with --streams, and look elsewhere with --lsl-hosts");
    }
    return new NoPort();
  }

  /** A line for each stream that answers. */
  public static List<String> listing(@Nullable String hosts) throws IOException {
    return LslStream.find(hosts(hosts)).stream().map(LslStream::toString).toList();
  }

  private static List<InetSocketAddress> hosts(@Nullable String given) {
    return Arrays.stream((given == null ? "" : given).split(",", -1))
        .map(host -> LslWire.address("--lsl-hosts", host))
        .toList();
  }

  private static final class NoPort implements Port {
    @Override
    public Link open(int baud) throws IOException {
      throw new IOException("each stream has its own connection");
    }

    @Override
    public String toString() {
      return "Lab Streaming Layer";
    }
  }
}
