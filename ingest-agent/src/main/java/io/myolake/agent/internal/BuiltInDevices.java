package io.myolake.agent.internal;

import io.myolake.agent.device.Device;
import io.myolake.agent.device.DeviceKind;
import io.myolake.agent.device.DeviceKinds;
import io.myolake.agent.device.Driver;
import io.myolake.agent.internal.lsl.LslDevice;
import io.myolake.agent.link.Port;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The devices that come with Myolake. */
public final class BuiltInDevices implements DeviceKinds {
  @Override
  public List<DeviceKind> all() {
    return Stream.concat(
            Arrays.stream(Device.values()).<DeviceKind>map(Wired::new), Stream.of(new LslDevice()))
        .toList();
  }

  /** Refuses the flags that a kind of device has no use for. */
  public static void allow(String kind, Map<String, String> flags, String... allowed) {
    for (String flag : flags.keySet()) {
      if (!List.of(allowed).contains(flag)) {
        throw new IllegalArgumentException(
            "Invalid --" + flag + " for " + kind + ": it is for other devices");
      }
    }
  }

  private record Wired(Device device) implements DeviceKind {
    @Override
    public String name() {
      return device.toString();
    }

    @Override
    public String description() {
      return device.description();
    }

    @Override
    public Driver driver(Map<String, String> flags) {
      allow(name(), flags, "baud", "profile", "address", "montage");
      String baud = flags.get("baud");
      return device.driver(
          baud == null ? null : Integer.valueOf(baud),
          flags.get("profile"),
          flags.get("address"),
          flags.get("montage"));
    }

    @Override
    public Port port(@Nullable String given) {
      return device.port(given);
    }
  }
}
