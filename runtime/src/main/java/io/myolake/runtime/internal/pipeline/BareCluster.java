package io.myolake.runtime.internal.pipeline;

import io.myolake.infra.Backlog;
import io.myolake.infra.Broker;
import io.myolake.infra.Flink;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.StudyService;
import io.myolake.runtime.internal.home.HomeFolder;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A broker and a Flink with no job. */
public final class BareCluster implements StudyService {
  private final HomeFolder home;
  private final Deployment parts;
  private final int flinkPort;
  private final ProgressListener listener;
  private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();

  public BareCluster(HomeFolder home, Deployment parts, int flinkPort, ProgressListener listener) {
    this.home = home;
    this.parts = parts;
    this.flinkPort = flinkPort;
    this.listener = listener;
  }

  @Override
  public void run(@Nullable String from) throws IOException {
    Closeable lock = home.lock(listener);
    try (lock;
        Broker broker = parts.broker(home, listener);
        Backlog backlog = new Backlog(broker.clientSettings())) {
      Flink flink = parts.flink(home, listener);
      try (flink) {
        backlog.cluster();
        listener.say(
            "Up, with no job: kafka.servers is "
                + broker.clientSettings().get("bootstrap.servers")
                + ", and flink.url is http://127.0.0.1:"
                + flinkPort
                + ". Ctrl-C stops it");
        stopped.join();
      }
    }
  }

  @Override
  public void stop() {
    stopped.complete(true);
  }
}
