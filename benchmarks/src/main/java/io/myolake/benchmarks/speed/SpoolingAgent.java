package io.myolake.benchmarks.speed;

import io.myolake.agent.internal.GatewayTick;
import io.myolake.agent.kafka.Reporter;
import io.myolake.agent.kafka.Uploader;
import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Outlet;
import io.myolake.agent.spool.Spool;
import io.myolake.agent.spool.SpoolWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** An agent's own spool, uploader and reports for some bands, without a process of its own. */
final class SpoolingAgent implements Closeable {
  static final Messages MESSAGES =
      new Messages() {
        @Override
        public void say(String message) {}

        @Override
        public void error(String message) {
          System.err.println(message);
        }
      };

  private final Spool spool;
  private final SpoolWriter writer;
  private final Uploader uploader;
  private final FutureTask<Boolean> upload;

  SpoolingAgent(Path folder, int bands, Duration frame, Map<String, String> kafka)
      throws IOException {
    spool = new Spool(folder, 32_000_000_000L);
    Reporter reporter = new Reporter(spool);
    writer =
        new SpoolWriter(spool, MESSAGES, reporter::accepted, bands, GatewayTick.of(bands, frame));
    uploader = new Uploader(spool, reporter, MESSAGES);
    upload =
        new FutureTask<>(
            () -> {
              uploader.run(kafka);
              return true;
            });
    Thread thread = new Thread(upload, "upload");
    thread.setDaemon(true);
    thread.start();
  }

  Outlet outlet(int band) {
    return writer.outlet(band);
  }

  /** Takes no more frames, and begins to finish. */
  void stop() throws IOException {
    writer.close();
    uploader.finish(Duration.ofSeconds(30));
  }

  @Override
  public void close() throws IOException {
    try (spool) {
      upload.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new IOException("Cannot upload: " + e.getMessage(), e);
    }
  }
}
