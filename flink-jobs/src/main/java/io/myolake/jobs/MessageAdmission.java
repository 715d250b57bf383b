package io.myolake.jobs;

import io.myolake.engine.internal.table.RejectTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.Bindings;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes messages, and rejects those that the job cannot take. */
final class MessageAdmission {
  /** The keys of the subjects whose frames are refused. */
  private final Set<String> withdrawn = new HashSet<>();

  /** Says whether that is news. */
  boolean refuse(String key) {
    return withdrawn.add(key);
  }

  /** The frame in a message, or null if the message is rejected. */
  @Nullable Frame admit(
      FrameMessage message, Instant arrival, Bindings bindings, Consumer<RejectTable.Row> rejects) {
    if (message.lost() > 0) {
      rejects.accept(
          RejectTable.Row.lost(
              Topics.study(message.topic()), arrival, message.place(), message.lost()));
    }
    if (withdrawn.contains(message.key())) {
      rejects.accept(
          RejectTable.Row.dropped(
              Subject.ofKey(message.key()).study(),
              arrival,
              message.place(),
              "Its subject has been withdrawn, so nothing of it is kept"));
      return null;
    }
    try {
      Frame frame = message.frame();
      RecordingId id = frame.recording().id();
      if (!message.topic().equals(Topics.frames(id.study()))) {
        rejects.accept(
            RejectTable.Row.of(
                id,
                arrival,
                message.rejected(
                    "Invalid topic: frames of this study belong in " + Topics.frames(id.study()))));
      } else if (!bindings.admits(message.key(), arrival, message.bytes(), message.signature())) {
        rejects.accept(
            RejectTable.Row.of(
                id,
                arrival,
                message.rejected(
                    (message.signature().length == 0 ? "Missing" : "Invalid")
                        + " signature: a credential is bound to this subject, and the frame did not come from one that is")));
      } else {
        return frame;
      }
    } catch (FrameMessage.Refused e) {
      // Under its subject where that can be read, so that a withdrawal finds it.
      Subject subject = message.key().isEmpty() ? null : Subject.ofKey(message.key());
      rejects.accept(
          new RejectTable.Row(
              subject == null ? null : subject.study(),
              subject == null ? null : subject.name(),
              null,
              arrival,
              null,
              message.rejected(String.valueOf(e.getMessage()))));
    }
    return null;
  }
}
