package io.myolake.agent.device;

import io.myolake.agent.link.Port;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A kind of live device, which {@code agent --device} can name. */
public interface DeviceKind {
  /** As --device spells it. */
  String name();

  /** One line. */
  String description();

  /**
   * Makes its driver.
   *
   * @param flags those of baud, profile, address, montage, streams, lsl-hosts and markers that are
   *     given
   * @throws IllegalArgumentException if one is missing, or does not suit this device
   */
  Driver driver(Map<String, String> flags);

  /** Reads its --port, which is null if none is given. */
  default Port port(@Nullable String given) {
    return Device.OPEN.port(given);
  }
}
