package io.myolake.benchmarks.speed;

import io.myolake.agent.live.Outlet;
import io.myolake.agent.source.Source;
import io.myolake.schemas.Frame;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The agents of some devices. Each serves the same number of them, but for the last. */
final class Ward implements Closeable {
  /** The bands of one gateway, in the cases that have gateways. */
  static final int GATEWAY = 100;

  private final List<SpoolingAgent> agents = new ArrayList<>();
  private final int each;

  Ward(Path folder, int devices, int each, Duration frame, Map<String, String> kafka)
      throws IOException {
    this.each = each;
    for (int first = 0; first < devices; first += each) {
      agents.add(
          new SpoolingAgent(
              folder.resolve("spool-" + first), Math.min(each, devices - first), frame, kafka));
    }
  }

  Outlet outlet(int device) {
    return agents.get(device / each).outlet(device % each);
  }

  /** Gives a device's agent the samples of a frame. */
  void add(int device, Frame frame) {
    outlet(device).add(frame.recording(), new Source.Slice(frame.blocks(), List.of()));
  }

  /** Returns when all that was added has been sent. */
  @Override
  public void close() throws IOException {
    for (SpoolingAgent agent : agents) {
      agent.stop();
    }
    for (SpoolingAgent agent : agents) {
      agent.close();
    }
    agents.clear();
  }
}
