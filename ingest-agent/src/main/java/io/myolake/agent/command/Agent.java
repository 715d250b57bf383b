package io.myolake.agent.command;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.kafka.Reporter;
import io.myolake.agent.live.HostClock;
import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Situation;
import io.myolake.agent.spool.Spool;
import io.myolake.agent.spool.SpoolWriter;
import io.myolake.schemas.AgentReport;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of the agent: from a source through the spool to a broker, until it is stopped. */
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
      Situation situation,
      Duration frame,
      double length,
      List<String> gestures,
      @Nullable Calibration calibration) {}

  private final Host host;
  private final Spool spool;
  private final Reporter reporter;
  private final Host.@Nullable Pipeline pipeline;
  private volatile boolean withdrawn;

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

  /** Records, and says whether all samples were kept and nothing failed. */
  boolean record(Task task, boolean embedded) throws IOException, InterruptedException {
    SpoolWriter writer = new SpoolWriter(spool, host, reporter::accepted);
    Recorder recorder = new Recorder(task.situation, task.frame, HostClock.SYSTEM, writer, host);
    reporter.describe(
        () ->
            new AgentReport.Agent(
                spool.waiting(),
                spool.share(),
                recorder.progress().packets(),
                recorder.progress().lostPackets(),
                writer.refused()));
    UploadThread upload =
        pipeline == null
            ? null
            : new UploadThread(
                spool,
                reporter,
                watched(pipeline, task.id, recorder),
                () ->
                    Stream.concat(
                            Stream.of(task.id.study()),
                            embedded ? UploadThread.studies(spool).stream() : Stream.empty())
                        .collect(Collectors.toSet()),
                host);
    ControlCommands orders =
        new ControlCommands(
            task.situation,
            task.gestures,
            task.calibration,
            () -> status(recorder, writer, task.situation, upload),
            recorder::stop);
    Signals signals = new Signals(recorder::stop);
    boolean delivered = false;
    try {
      Closeable control = control(orders);
      Keyboard keyboard = new Keyboard(host.in(), orders, host);
      try (writer;
          recorder;
          control;
          keyboard) {
        DaemonThreads.start("timer", () -> keepTime(task, recorder));
        task.feeder.feed(recorder, writer);
      }
    } finally {
      recorder.stop();
      if (upload != null && embedded) {
        host.say("Stopped. Storing the last frames...");
      }
      delivered = upload == null || upload.finish(embedded ? PATIENCE_WHEN_DRAINING : PATIENCE);
      signals.close();
    }
    summarise(recorder.progress(), writer);
    return delivered && writer.refused() == 0;
  }

  /** Whether recording has stopped because its subject has been withdrawn. */
  boolean isWithdrawn() {
    return withdrawn;
  }

  private Host.Pipeline watched(Host.Pipeline plain, RecordingId id, Recorder recorder) {
    Runnable stop =
        () -> {
          withdrawn = true;
          host.error(
              "Cannot go on recording subject \"%s\", who has been withdrawn from study \"%s\". Their frames are refused: take the device off"
                  .formatted(Messages.printable(id.subject()), Messages.printable(id.study())));
          recorder.stop();
        };
    return (studies, sender) ->
        plain.run(
            studies,
            kafka -> {
              Closeable watch = new WithdrawalWatch(kafka, id, stop);
              try (watch) {
                sender.send(kafka);
              }
            });
  }

  private Closeable control(ControlCommands orders) {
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

  private static void keepTime(Task task, Recorder recorder) throws InterruptedException {
    while (!recorder.isStopped()) {
      Recorder.Progress progress = recorder.progress();
      if (task.calibration != null) {
        task.calibration.tick(recorder.now(), progress.silence());
      }
      if (progress.seconds() >= task.length) {
        recorder.stop();
      }
      Thread.sleep(task.calibration == null ? 5 * TICK_MILLIS : TICK_MILLIS);
    }
  }

  private Map<String, Object> status(
      Recorder recorder, SpoolWriter writer, Situation situation, @Nullable UploadThread upload) {
    Recorder.Progress progress = recorder.progress();
    Map<String, Object> status = new LinkedHashMap<>();
    Recording recording = progress.recording();
    if (recording != null) {
      status.put("session", recording.id().session());
      status.put("recording", recording.id().name());
      status.put("silence_s", Math.rint(100 * progress.silence()) / 100);
    }
    Stream.of(Mark.LABEL, Mark.POSITION)
        .forEach(
            kind ->
                Optional.ofNullable(situation.current(kind))
                    .ifPresent(value -> status.put(kind, value)));
    status.put("accepted_samples", writer.accepted());
    status.put("packets", progress.packets());
    status.put("lost_packets", progress.lostPackets());
    status.put("rejected_bytes", progress.rejectedBytes());
    status.put("waiting_bytes", spool.waiting());
    status.put("spool_full", writer.isFull());
    status.put("offline", upload == null || upload.isOffline());
    return status;
  }

  private void summarise(Recorder.Progress progress, SpoolWriter writer) throws IOException {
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
                progress.packets(),
                progress.lostPackets(),
                progress.rejectedBytes()));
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
