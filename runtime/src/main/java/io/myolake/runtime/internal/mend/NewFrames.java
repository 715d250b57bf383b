package io.myolake.runtime.internal.mend;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.internal.RecordingDigest;
import io.myolake.jobs.reprocess.internal.RecordingFrames;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.util.UUID;

/**
 * The frames of a changed recording as they are to be stored: with the digest and the series that
 * running its file would give them.
 */
final class NewFrames {
  /**
   * They have no place among those that the live job has numbered, and it never takes them again.
   */
  private static final long NO_NUMBER = -1;

  final Recording recording;

  private final Mend.Frames frames;
  private final RecordingFrames stored;
  private final long series;

  /** The names include those that are retired by the same changes. */
  NewFrames(Mend mend, RecordingFrames stored, MendedNames names) throws IOException {
    this.stored = stored;
    frames = requireNonNull(mend.frames());
    Recording described = requireNonNull(mend.after()).recording();
    // A live recording has a series by chance.
    long wanted = UUID.randomUUID().getMostSignificantBits();
    if (described.content() != null) {
      RecordingDigest digest = new RecordingDigest();
      frames.read(stored, each -> digest.add(each.frame().blocks()));
      RecordingDigest.Whole whole = digest.finish(described);
      described = described.withContent(whole.content());
      wanted = whole.series();
    }
    recording = described;
    series = names.freeSeries(recording.id(), wanted);
  }

  void read(StoredFrames.Sink sink) throws IOException {
    Recording sent = RecordingFacts.forFrames(recording);
    frames.read(
        stored,
        each -> {
          Frame frame = each.frame();
          sink.accept(
              new StoredFrames.Stored(
                  new Frame(
                      sent,
                      series,
                      frame.sequence(),
                      frame.last(),
                      frame.blocks(),
                      frame.rejects()),
                  each.origin(),
                  NO_NUMBER));
        });
  }
}
