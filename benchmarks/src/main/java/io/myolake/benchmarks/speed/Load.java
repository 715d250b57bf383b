package io.myolake.benchmarks.speed;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/** Devices of one kind, each worn by a subject of its own. */
public interface Load {
  String STUDY = "bench";

  /** The time in each frame. */
  Duration frameLength();

  /** One frame of a subject's only recording in a session. Sessions count from 1. */
  Frame frame(int subject, int session, Instant start, long sequence, boolean last);

  /** How many frames last so many seconds. */
  default long frames(int seconds) {
    return Duration.ofSeconds(seconds).dividedBy(frameLength());
  }

  /** Sends a whole session of each subject as fast as Kafka takes it, in the order of time. */
  default void send(Map<String, String> kafka, int subjects, int session, int seconds)
      throws IOException {
    Instant start = Instant.now().truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(30 - session));
    try (FrameSender sender = new FrameSender(kafka)) {
      for (long sequence = 0; sequence < frames(seconds); sequence++) {
        for (int subject = 0; subject < subjects; subject++) {
          sender.send(frame(subject, session, start, sequence, sequence == frames(seconds) - 1));
        }
      }
      sender.flush();
    }
  }

  static Recording recording(int subject, int session, Instant start) {
    return Recording.of(new RecordingId(STUDY, "p" + subject, String.valueOf(session), "r"), start);
  }
}
