package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.LiveModels;
import io.myolake.engine.internal.StateRepair;
import io.myolake.engine.internal.SubjectEngine;
import io.myolake.engine.internal.SubjectState;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.damage.FramesLeft;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.internal.damage.UnreadFrames;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Brings a subject's state into line with the frames table, which may have frames that the state
 * lacks, or have lost some that it has. A damaged file costs only its own recordings their
 * processing. The work is done on a thread of its own.
 */
final class StateRecovery implements Closeable {
  private final LakeAddress address;
  private final KeyedSubjectState state;
  private final Recipe recipe;
  private final ExecutorService thread = Threads.single("rebuild");

  /** That thread's own. */
  private volatile @Nullable Lake connection;

  /** Those who had frames in the lake at the start. */
  private final Set<Subject> earlier;

  /** Those of them of whom no message has come since. */
  private final Set<Subject> unseen;

  private final Map<Subject, List<StateRepair.LostFrames>> lostFrames = new HashMap<>();

  /** Repair stops the job, so what it has recorded need be read only now. */
  StateRecovery(Lake lake, KeyedSubjectState state, Recipe recipe) throws IOException {
    address = lake.address();
    this.state = state;
    this.recipe = recipe;
    earlier = lake.subjects(LakeTable.RECORDINGS);
    unseen = new HashSet<>(earlier);
    for (Loss loss : Loss.all(lake)) {
      Loss.Frames frames = loss.frames();
      if (frames != null) {
        lostFrames
            .computeIfAbsent(requireNonNull(loss.subject()), subject -> new ArrayList<>())
            .add(
                new StateRepair.LostFrames(
                    requireNonNull(loss.recording()), frames.first(), frames.end(), loss.found()));
      }
    }
  }

  /**
   * Comes before each message of a subject. If there is work to do, it gives the state that is to
   * replace theirs, which must not be used until then.
   *
   * @param since as in {@link FrameMessage}
   */
  @Nullable CompletableFuture<SubjectState> before(
      Subject subject, Origin next, long since, LiveModels silent) {
    boolean first = unseen.remove(subject);
    if (first) {
      new StateRepair(state.subject).lose(lostFrames.getOrDefault(subject, List.of()));
    }
    boolean reads = first && new StateRepair(state.subject).hasUnread();
    boolean replays = state.enters(next.log(), since) && earlier.contains(subject);
    if (!reads && !replays) {
      return null;
    }
    SubjectState own = SubjectState.inMemory();
    own.replaceWith(state.subject);
    return Threads.run(
        thread,
        () -> {
          if (reads) {
            readAgain(subject, new StateRepair(own));
          }
          if (replays) {
            replay(subject, own, next, silent);
          }
          return own;
        });
  }

  private Lake lake() throws IOException {
    Lake lake = connection;
    if (lake == null) {
      lake = Lake.open(address);
      connection = lake;
    }
    return lake;
  }

  /** Takes on the frames of files that could not be read before. */
  private void readAgain(Subject subject, StateRepair repair) throws IOException {
    for (StoredRecording stored : recordings(subject)) {
      if (repair.isUnread(stored.id())) {
        FramesLeft left = FramesLeft.of(lake(), stored.id());
        repair.found(stored.recording(), left.series(), left.numbers());
        if (!left.mayBeMore()) {
          repair.foundAll(stored.id());
        }
      }
    }
  }

  /**
   * Takes the stored frames that come before a message, and that the state lacks, through it again.
   */
  private void replay(Subject subject, SubjectState own, Origin next, LiveModels silent)
      throws IOException {
    Lake lake = lake();
    StateRepair repair = new StateRepair(own);
    SubjectEngine engine = new SubjectEngine(own);
    StartLookup starts = new StartLookup(lake, recipe, true);
    Set<RecordingId> replayed = new HashSet<>();
    UnreadFrames unread =
        UnreadFrames.replay(
            lake,
            subject,
            repair.nextFrame(),
            stored -> {
              if (Thread.interrupted()) {
                throw new InterruptedIOException(
                    "Cannot make the state of " + subject + " again: the job ends");
              }
              Origin origin = stored.origin();
              if (!origin.log().equals(next.log()) || origin.offset() < next.offset()) {
                try {
                  replayed.add(stored.frame().recording().id());
                  repair.skipTo(stored.number());
                  engine.accept(stored.frame(), origin.time(), starts, RowSink.NONE, silent);
                  repair.skipTo(stored.number() + 1);
                } catch (IOException | RuntimeException e) {
                  throw new IOException(
                      "Cannot make the state of " + subject + " again from its frames", e);
                }
              }
            });
    repair.skipTo(unread.nextArrival());
    Set<RecordingId> lacking =
        lostFrames.getOrDefault(subject, List.of()).stream()
            .map(StateRepair.LostFrames::id)
            .collect(Collectors.toSet());
    if (lacking.isEmpty() && unread.recordings().isEmpty()) {
      return;
    }
    for (StoredRecording stored : recordings(subject)) {
      RecordingId id = stored.id();
      if (unread.recordings().contains(id)) {
        repair.close(stored.recording(), stored.arrival());
        repair.noteUnread(stored.recording(), stored.arrival());
      } else if (lacking.contains(id) && (replayed.contains(id) || !own.knows(id))) {
        repair.close(stored.recording(), stored.arrival());
      }
    }
  }

  private Collection<StoredRecording> recordings(Subject subject) throws IOException {
    return StoredRecording.ofSubjects(
            lake(), List.of(new RecordingId(subject.study(), subject.name(), "any", "any")))
        .values();
  }

  @Override
  public void close() {
    Threads.finish(thread, Duration.ZERO);
    Optional.ofNullable(connection).ifPresent(Lake::close);
  }
}
