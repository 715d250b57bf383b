package io.myolake.agent.device;

import java.util.List;

/** Adds live devices. Implementations are found by {@link java.util.ServiceLoader}. */
public interface DeviceKinds {
  /** Where two have one name, a plugin's wins. */
  List<DeviceKind> all();
}
