package io.myolake.benchmarks.speed;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.HostClock;
import io.myolake.agent.live.Outlet;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Situation;
import io.myolake.agent.live.Tap;
import io.myolake.agent.profile.Converter;
import io.myolake.schemas.Modality;
import java.io.Closeable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** A simulated band's packets, through an agent's own clock and its cutting of frames. */
final class PacketBand implements Closeable {
  static final int PACKET_SAMPLES = 10;

  private final int subject;
  private final Recorder recorder;
  private final Feed feed;

  PacketBand(int subject, Duration frame, Outlet outlet) {
    this.subject = subject;
    recorder =
        new Recorder(
            new Situation(Load.recording(subject, 2, Instant.now()), "2", HostClock.SYSTEM),
            frame,
            HostClock.SYSTEM,
            outlet,
            SpoolingAgent.MESSAGES);
    feed =
        recorder.feed(
            new Feed.Shape(
                List.of(
                    new Tap(
                        Bands.stream(Modality.EMG),
                        Converter.NONE,
                        IntStream.range(0, Bands.CHANNELS).boxed().toList())),
                new Counter(1 << 16, true),
                -1));
  }

  /** The band's packet of this number arrives. */
  void receive(long packet) {
    double[][] rows = new double[PACKET_SAMPLES][Bands.CHANNELS];
    for (int i = 0; i < rows.length; i++) {
      for (int channel = 0; channel < Bands.CHANNELS; channel++) {
        rows[i][channel] = Bands.count(subject, 2, channel, packet * PACKET_SAMPLES + i);
      }
    }
    feed.offer(Packet.of(packet * PACKET_SAMPLES % (1 << 16), rows, recorder.now(), new byte[0]));
    recorder.tick();
  }

  @Override
  public void close() {
    recorder.close();
  }
}
