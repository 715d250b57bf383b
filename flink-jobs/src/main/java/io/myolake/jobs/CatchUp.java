package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.recording.Predicting;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.damage.FramesLeft;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.internal.damage.UnreadFrames;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Brings a subject's state into line with the frames table, which may have frames that the state
 * lacks, or have lost some that it has. A damaged file costs only its own recordings their
 * processing.
 */
final class CatchUp {
  private final Lake lake;
  private final SubjectState state;
  private final Recipe recipe;
  private final Rows nowhere;
  private final Predicting silent;

  /** Those who had frames in the lake at the start. */
  private final Set<Subject> earlier;

  /** Those of them of whom no message has come since. */
  private final Set<Subject> unseen;

  private final Map<Subject, List<Loss>> lostFrames;

  /** Repair stops the job, so what it has recorded need be read only now. */
  CatchUp(Lake lake, SubjectState state, Recipe recipe, Rows nowhere, Predicting silent)
      throws IOException {
    this.lake = lake;
    this.state = state;
    this.recipe = recipe;
    this.nowhere = nowhere;
    this.silent = silent;
    earlier = lake.subjects(LakeTable.RECORDINGS);
    unseen = new HashSet<>(earlier);
    lostFrames =
        Loss.all(lake).stream()
            .filter(loss -> loss.frames() != null)
            .collect(Collectors.groupingBy(loss -> requireNonNull(loss.subject())));
  }

  /**
   * Comes before each message of a subject.
   *
   * @param since as in {@link Message}
   */
  void before(Subject subject, Origin next, long since) throws Exception {
    if (unseen.remove(subject)) {
      state.lose(lostFrames.getOrDefault(subject, List.of()));
      for (StoredRecording stored :
          state.hasUnread() ? recordings(subject) : List.<StoredRecording>of()) {
        if (state.isUnread(stored.id())) {
          state.found(stored, FramesLeft.of(lake, stored.id()));
        }
      }
    }
    if (state.enters(next.log(), since) && earlier.contains(subject)) {
      replay(subject, next);
    }
  }

  /**
   * Takes the stored frames that come before a message, and that the state lacks, through it again.
   */
  private void replay(Subject subject, Origin next) throws Exception {
    Beginnings beginnings = new Beginnings(lake, recipe, true);
    Set<RecordingId> replayed = new HashSet<>();
    UnreadFrames unread =
        UnreadFrames.replay(
            lake,
            subject,
            state.frames(),
            stored -> {
              Origin origin = stored.origin();
              if (!origin.log().equals(next.log()) || origin.offset() < next.offset()) {
                try {
                  replayed.add(stored.frame().recording().id());
                  state.skipTo(stored.number());
                  state.accept(stored.frame(), origin, beginnings, nowhere, silent);
                  state.skipTo(stored.number() + 1);
                } catch (Exception e) {
                  throw new IOException(
                      "Cannot make the state of " + subject + " anew from its frames", e);
                }
              }
            });
    state.skipTo(unread.nextArrival());
    Set<RecordingId> lacking =
        lostFrames.getOrDefault(subject, List.of()).stream()
            .map(Loss::recording)
            .collect(Collectors.toSet());
    if (lacking.isEmpty() && unread.recordings().isEmpty()) {
      return;
    }
    for (StoredRecording stored : recordings(subject)) {
      RecordingId id = stored.id();
      if (unread.recordings().contains(id)) {
        state.close(stored, nowhere);
        state.noteUnread(stored);
      } else if (lacking.contains(id) && (replayed.contains(id) || !state.knows(id))) {
        state.close(stored, nowhere);
      }
    }
  }

  private Collection<StoredRecording> recordings(Subject subject) throws IOException {
    return StoredRecording.ofSubjects(
            lake, List.of(new RecordingId(subject.study(), subject.name(), "any", "any")))
        .values();
  }
}
