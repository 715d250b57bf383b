package io.myolake.agent.command;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.internal.GatewayTick;
import io.myolake.agent.kafka.Reporter;
import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Situation;
import io.myolake.agent.spool.Spool;
import io.myolake.agent.spool.SpoolWriter;
import io.myolake.schemas.AgentReport;
import io.myolake.schemas.RecordingId;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of the agent: from its sources through the spool to a broker, until it is stopped. */
final class Agent {
  private static final Duration PATIENCE = Duration.ofSeconds(8);
  private static final Duration PATIENCE_WHEN_DRAINING = Duration.ofSeconds(30);
  private static final long TICK_MILLIS = 20;

  /** Feeds a recorder until that is stopped, or until it has no more. */
  interface Feeder {
    void feed(Recorder recorder, SpoolWriter writer) throws IOException, InterruptedException;
  }

  /**
   * What to record.
   *
   * @param id names the study and the subject
   * @param length in seconds from the first sample
   * @param calibration null without gestures
   */
  record Task(
      Feeder feeder,
      RecordingId id,
      @Nullable String placement,
      @Nullable String port,
      Situation situation,
      Duration frame,
      double length,
      List<String> gestures,
      @Nullable Calibration calibration) {}

  private final Host host;
  private final Spool spool;
  private final Reporter reporter;
  private final Host.@Nullable Pipeline pipeline;
  private boolean withdrawn;

  /** Without a pipeline, frames stay in the spool. */
  Agent(Host host, Spool spool, Host.@Nullable Pipeline pipeline) {
    this.host = host;
    this.spool = spool;
    reporter = new Reporter(spool);
    this.pipeline = pipeline;
  }

  /** Sends what the spool holds, and says whether all went. */
  boolean drain() throws IOException, InterruptedException {
    new SpoolWriter(spool, host, reporter::accepted).close();
    long bytes = spool.waiting();
    boolean done =
        new UploadThread(
                spool, reporter, requireNonNull(pipeline), () -> UploadThread.studies(spool), host)
            .finish(PATIENCE_WHEN_DRAINING);
    host.out()
        .write(String.format(Locale.ROOT, "Sent        %,d bytes\n", bytes - spool.waiting()));
    reportWaiting();
    return done && spool.waiting() == 0;
  }

  /** Records some bands side by side, and says whether all samples were kept and nothing failed. */
  boolean record(List<Task> tasks, boolean embedded) throws IOException, InterruptedException {
    SpoolWriter writer =
        new SpoolWriter(
            spool,
            host,
            reporter::accepted,
            tasks.size(),
            GatewayTick.of(tasks.size(), tasks.get(0).frame));
    AtomicReference<@Nullable UploadThread> upload = new AtomicReference<>();
    List<RunningBand> bands =
        IntStream.range(0, tasks.size())
            .mapToObj(
                i ->
                    new RunningBand(
                        tasks.get(i), writer.outlet(i), host, () -> status(writer, upload.get())))
            .toList();
    describe(bands, writer);
    if (pipeline != null) {
      upload.set(
          new UploadThread(
              spool,
              reporter,
              watched(pipeline, bands),
              () ->
                  Stream.concat(
                          tasks.stream().map(task -> task.id.study()),
                          embedded ? UploadThread.studies(spool).stream() : Stream.empty())
                      .collect(Collectors.toSet()),
              host));
    }
    Runnable stop = () -> bands.forEach(band -> band.recorder.stop());
    Orders orders = new GatewayOrders(bands);
    Signals signals = new Signals(stop);
    boolean recorded;
    boolean delivered = false;
    try {
      Closeable control = control(orders);
      Keyboard keyboard = new Keyboard(host.in(), orders, host);
      try (writer;
          control;
          keyboard) {
        DaemonThreads.start("timer", () -> keepTime(bands));
        recorded = recordAll(bands, writer);
      }
    } finally {
      stop.run();
      UploadThread sending = upload.get();
      if (sending != null && embedded) {
        host.say("Stopped. Storing the last frames...");
      }
      delivered = sending == null || sending.finish(embedded ? PATIENCE_WHEN_DRAINING : PATIENCE);
      signals.close();
    }
    withdrawn = bands.stream().allMatch(band -> band.withdrawn);
    summarise(bands.stream().map(band -> band.recorder.progress()).toList(), writer);
    return recorded && delivered && writer.refused() == 0;
  }

  /** In a gateway, a band that fails stops no other. */
  private boolean recordAll(List<RunningBand> bands, SpoolWriter writer)
      throws IOException, InterruptedException {
    if (bands.size() == 1) {
      bands.get(0).record(writer);
      return true;
    }
    CountDownLatch ended = new CountDownLatch(bands.size());
    AtomicInteger sound = new AtomicInteger();
    for (RunningBand band : bands) {
      DaemonThreads.start(
          "band",
          () -> {
            try {
              band.record(writer);
              sound.incrementAndGet();
            } catch (IOException | RuntimeException e) {
              host.error(
                  "Cannot go on recording subject \""
                      + band.task.id.subject()
                      + "\": "
                      + Objects.toString(e.getMessage(), e.toString()));
            } finally {
              ended.countDown();
            }
          });
    }
    ended.await();
    return sound.get() == bands.size();
  }

  private void describe(List<RunningBand> bands, SpoolWriter writer) {
    BiFunction<RecordingId, @Nullable String, List<Object>> name =
        (id, placement) -> List.of(id.subjectKey(), Optional.ofNullable(placement));
    Map<List<Object>, Recorder> recorders =
        bands.stream()
            .collect(
                Collectors.toMap(
                    band -> name.apply(band.task.id, band.task.placement), band -> band.recorder));
    reporter.describeEach(
        recording -> {
          Optional<Recorder.Progress> own =
              Optional.ofNullable(recorders.get(name.apply(recording.id(), recording.placement())))
                  .map(Recorder::progress);
          return new AgentReport.Agent(
              spool.waiting(),
              spool.share(),
              own.map(Recorder.Progress::packets).orElse(0L),
              own.map(Recorder.Progress::lostPackets).orElse(0L),
              writer.refused());
        });
  }

  /** Whether recording has stopped because every subject has been withdrawn. */
  boolean isWithdrawn() {
    return withdrawn;
  }

  private Host.Pipeline watched(Host.Pipeline plain, List<RunningBand> bands) {
    Consumer<RecordingId> stop =
        id -> {
          host.error(
              "Cannot go on recording subject \"%s\", who has been withdrawn from study \"%s\". Their frames are refused: take the device off"
                  .formatted(Messages.printable(id.subject()), Messages.printable(id.study())));
          for (RunningBand band : bands) {
            if (band.task.id.subjectKey().equals(id.subjectKey())) {
              band.withdrawn = true;
              band.recorder.stop();
            }
          }
        };
    return (studies, sender) ->
        plain.run(
            studies,
            kafka -> {
              List<WithdrawalWatch> watches =
                  bands.stream()
                      .map(band -> band.task.id)
                      .collect(Collectors.groupingBy(RecordingId::study))
                      .values()
                      .stream()
                      .map(ids -> new WithdrawalWatch(kafka, ids, stop))
                      .toList();
              try {
                sender.send(kafka);
              } finally {
                watches.forEach(WithdrawalWatch::close);
              }
            });
  }

  private Closeable control(Orders orders) {
    try {
      return new ControlSocket(spool.folder(), orders);
    } catch (IOException e) {
      host.warn(
          "--send cannot reach this agent: "
              + e.getMessage()
              + ". Give a --spool with a shorter path");
      return () -> {};
    }
  }

  private static void keepTime(List<RunningBand> bands) throws InterruptedException {
    while (!bands.stream().allMatch(band -> band.recorder.isStopped())) {
      bands.forEach(RunningBand::keepTime);
      Thread.sleep(bands.get(0).task.calibration == null ? 5 * TICK_MILLIS : TICK_MILLIS);
    }
  }

  private Map<String, Object> status(SpoolWriter writer, @Nullable UploadThread upload) {
    Map<String, Object> status = new LinkedHashMap<>();
    status.put("accepted_samples", writer.accepted());
    status.put("waiting_bytes", spool.waiting());
    status.put("spool_full", writer.isFull());
    status.put("offline", upload == null || upload.isOffline());
    return status;
  }

  private void summarise(List<Recorder.Progress> bands, SpoolWriter writer) throws IOException {
    String samples =
        writer.accepted().entrySet().stream()
            .map(
                stream ->
                    String.format(
                        Locale.ROOT,
                        "%,d of %s",
                        stream.getValue(),
                        Messages.printable(stream.getKey())))
            .collect(Collectors.joining(", "));
    host.out()
        .write(
            String.format(
                Locale.ROOT,
                "Samples     %s\nPackets     %,d received, %,d lost\nRejected    %,d bytes\n",
                samples.isEmpty() ? "none" : samples,
                bands.stream().mapToLong(Recorder.Progress::packets).sum(),
                bands.stream().mapToLong(Recorder.Progress::lostPackets).sum(),
                bands.stream().mapToLong(Recorder.Progress::rejectedBytes).sum()));
    if (writer.refused() > 0) {
      host.error(
          "The samples of " + writer.refused() + " frames are lost, since the spool was full");
    }
    reportWaiting();
  }

  private void reportWaiting() throws IOException {
    long waiting = spool.waiting();
    host.out()
        .write(
            waiting == 0
                ? "Spool       empty\n"
                : String.format(
                    Locale.ROOT,
                    "Spool       %,d bytes wait in %s. The next start sends them, and so does --drain\n",
                    waiting,
                    Messages.printable(spool.folder().toString())));
  }
}
