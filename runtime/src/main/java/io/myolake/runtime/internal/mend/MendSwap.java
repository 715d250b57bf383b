package io.myolake.runtime.internal.mend;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.jobs.reprocess.internal.SubjectDerivation;
import io.myolake.jobs.reprocess.internal.SubjectReplay;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.SharedFiles;
import io.myolake.lakehouse.internal.damage.FramesLeft;
import io.myolake.lakehouse.internal.schema.FrameTable;
import io.myolake.lakehouse.internal.study.Amendment;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Swap;
import io.myolake.runtime.ProgressListener;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes the files of some changes: frames, derived rows, amendments, and what the live job must
 * know. Nothing takes effect until the swap is published.
 */
final class MendSwap {
  private static final long BUFFER_BYTES = 32 << 20;

  private final Lake lake;
  private final List<Mend> mends;
  private final Swap swap = new Swap();
  private final Map<Subject, StoredFrames> stored = new HashMap<>();
  private final Map<RecordingId, NewFrames> written = new HashMap<>();

  private MendSwap(Lake lake, List<Mend> mends) {
    this.lake = lake;
    this.mends = mends;
  }

  /**
   * The caller has the turn to change the tables, and the live job adds nothing to these
   * recordings.
   */
  static Swap of(
      Lake lake,
      List<Mend> mends,
      List<SubjectOutline> outlines,
      @Nullable String reason,
      ProgressListener listener)
      throws IOException {
    Set<Subject> subjects =
        outlines.stream().map(SubjectOutline::subject).collect(Collectors.toSet());
    for (LakeTable table : MendedRows.tables()) {
      SharedFiles.split(lake, table, subjects);
    }
    MendSwap work = new MendSwap(lake, mends);
    MendedRows rows = new MendedRows(lake, mends, work.swap);
    for (SubjectOutline outline : outlines) {
      rows.clear(outline);
    }
    work.writeFrames(work.noteNames());
    for (int i = 0; i < outlines.size(); i++) {
      listener.progress("Deriving", i, outlines.size());
      work.derive(outlines.get(i), rows);
    }
    Change amendments = new Change(lake, LakeTable.AMENDMENTS);
    Instant now = Instant.now();
    for (Mend mend : mends) {
      new Amendment(
              mend.id(),
              now,
              System.getProperty("user.name"),
              mend.action().toString(),
              mend.was(),
              mend.becomes(),
              reason)
          .addTo(amendments);
    }
    work.swap.add(amendments);
    return work.swap;
  }

  /** Gives the names as they will be. */
  private MendedNames noteNames() throws IOException {
    MendedNames names = MendedNames.of(lake);
    List<MendedNames.Row> rows = new ArrayList<>();
    for (Mend mend : mends) {
      RecordingId old = mend.before().id();
      if (mend.action().dropsFrames()) {
        rows.add(
            new MendedNames.Row(
                old,
                mend.action() == Mend.Action.SET
                    ? MendedNames.State.RETIRED
                    : MendedNames.State.REMOVED,
                FramesLeft.of(lake, old).series(),
                null));
      }
    }
    Change change = new Change(lake, LakeTable.MENDED_NAMES);
    for (MendedNames.Row row : rows) {
      row.addTo(change);
      names
          .names()
          .computeIfAbsent(row.id(), id -> new MendedNames.Name(new ArrayList<>()))
          .rows()
          .add(row);
    }
    swap.add(change);
    return names;
  }

  private void readStored(RecordingId id, StoredFrames.Sink sink) throws IOException {
    Subject subject = Subject.of(id);
    if (!stored.containsKey(subject)) {
      // Each keeps a file in memory, and a recording is read from one subject and derived under
      // another.
      if (stored.size() == 2) {
        stored.clear();
      }
      stored.put(subject, new StoredFrames(lake, subject));
    }
    requireNonNull(stored.get(subject)).read(id, sink);
  }

  private void writeFrames(MendedNames names) throws IOException {
    try (LakeWriter writer = new LakeWriter(lake, BUFFER_BYTES)) {
      for (Mend mend : mends) {
        if (mend.frames() != null) {
          NewFrames frames = new NewFrames(mend, this::readStored, names);
          written.put(mend.id(), frames);
          // The rejects of frames that were stored before have been carried over.
          RowSink rows =
              writer.sink(
                  table -> table == LakeTable.FRAMES || mend.action() == Mend.Action.REPLACE);
          frames.read(each -> FrameTable.store(each.frame(), each.origin(), each.number(), rows));
        }
      }
      swap.add(writer.prepare());
    }
  }

  private void derive(SubjectOutline outline, MendedRows rows) throws IOException {
    List<StoredRecording> after =
        outline.after().stream()
            .map(
                each ->
                    written.containsKey(each.id())
                        ? Mend.with(each, requireNonNull(written.get(each.id())).recording)
                        : each)
            .toList();
    try (SubjectDerivation derivation =
        new SubjectDerivation(lake, outline.subject(), after, SubjectReplay.Extent.ALL)) {
      after.stream()
          .filter(each -> outline.derived().contains(each.id()))
          .forEach(each -> derivation.choose(each.id(), each.recipe(), rows.recipesOf(each.id())));
      derivation.afterMending(outline.series());
      derivation.run(
          (id, sink) -> {
            NewFrames anew = written.get(id);
            if (anew == null) {
              readStored(id, sink);
            } else {
              anew.read(sink);
            }
          },
          swap);
    }
  }
}
