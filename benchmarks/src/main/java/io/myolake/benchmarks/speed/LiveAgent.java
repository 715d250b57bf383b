package io.myolake.benchmarks.speed;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.kafka.Reporter;
import io.myolake.agent.kafka.Uploader;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.HostClock;
import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Situation;
import io.myolake.agent.live.Tap;
import io.myolake.agent.profile.Converter;
import io.myolake.agent.spool.Spool;
import io.myolake.agent.spool.SpoolWriter;
import io.myolake.schemas.Modality;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/**
 * An agent's own clock, spool and uploader behind a simulated band, without a process of its own.
 */
final class LiveAgent implements Closeable {
  static final int PACKET_SAMPLES = 10;

  private static final Messages MESSAGES =
      new Messages() {
        @Override
        public void say(String message) {}

        @Override
        public void error(String message) {
          System.err.println(message);
        }
      };

  private final int subject;
  private final Spool spool;
  private final SpoolWriter writer;
  private final Recorder recorder;
  private final Feed feed;
  private final Uploader uploader;
  private final FutureTask<Boolean> upload;

  LiveAgent(Path folder, int subject, Duration frame, Map<String, String> kafka)
      throws IOException {
    this.subject = subject;
    spool = new Spool(folder, 1L << 30);
    Reporter reporter = new Reporter(spool);
    writer = new SpoolWriter(spool, MESSAGES, reporter::accepted);
    recorder =
        new Recorder(
            new Situation(Load.recording(subject, 2, Instant.now()), "2", HostClock.SYSTEM),
            frame,
            HostClock.SYSTEM,
            writer,
            MESSAGES);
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
    uploader = new Uploader(spool, reporter, MESSAGES);
    upload =
        new FutureTask<>(
            () -> {
              uploader.run(kafka);
              return true;
            });
    Thread thread = new Thread(upload, "upload-" + subject);
    thread.setDaemon(true);
    thread.start();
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
  public void close() throws IOException {
    try (spool) {
      recorder.close();
      writer.close();
      uploader.finish(Duration.ofSeconds(30));
      upload.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new IOException("Cannot upload: " + e.getMessage(), e);
    }
  }
}
