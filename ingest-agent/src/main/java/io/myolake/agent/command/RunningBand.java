package io.myolake.agent.command;

import io.myolake.agent.live.HostClock;
import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Outlet;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.spool.SpoolWriter;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One device of a running agent. */
final class RunningBand {
  final Agent.Task task;
  final Recorder recorder;
  final ControlCommands orders;
  volatile boolean withdrawn;

  /** The agent gives the part of the status that all its bands share. */
  RunningBand(
      Agent.Task task, Outlet outlet, Messages messages, Supplier<Map<String, Object>> agent) {
    this.task = task;
    recorder = new Recorder(task.situation(), task.frame(), HostClock.SYSTEM, outlet, messages);
    orders =
        new ControlCommands(
            task.situation(),
            task.gestures(),
            task.calibration(),
            () -> status(agent.get()),
            recorder::stop);
  }

  /** Does what is due by the clock. */
  void keepTime() {
    Recorder.Progress progress = recorder.progress();
    Calibration calibration = task.calibration();
    if (calibration != null && !recorder.isStopped()) {
      calibration.tick(recorder.now(), progress.silence());
    }
    if (progress.seconds() >= task.length()) {
      recorder.stop();
    }
  }

  /** Records until it is stopped, and ends the recording. */
  void record(SpoolWriter writer) throws IOException, InterruptedException {
    try (recorder) {
      task.feeder().feed(recorder, writer);
    } finally {
      recorder.stop();
    }
  }

  private Map<String, Object> status(Map<String, Object> agent) {
    Recorder.Progress progress = recorder.progress();
    Map<String, Object> status = new LinkedHashMap<>();
    status.put("subject", task.id().subject());
    Recording recording = progress.recording();
    if (recording != null) {
      status.put("session", recording.id().session());
      status.put("recording", recording.id().name());
      status.put("silence_s", Math.rint(100 * progress.silence()) / 100);
    }
    Stream.of(Mark.LABEL, Mark.POSITION)
        .forEach(
            kind ->
                Optional.ofNullable(task.situation().current(kind))
                    .ifPresent(value -> status.put(kind, value)));
    status.put("packets", progress.packets());
    status.put("lost_packets", progress.lostPackets());
    status.put("rejected_bytes", progress.rejectedBytes());
    status.putAll(agent);
    return status;
  }
}
