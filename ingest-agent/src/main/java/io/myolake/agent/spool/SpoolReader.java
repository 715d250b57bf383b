package io.myolake.agent.spool;

import io.myolake.agent.live.Messages;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.InvalidFrameException;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives the spool's frames in order. For each that is damaged, it gives one without samples, so
 * that the job need not wait for it; the last of those has the damaged bytes as a reject.
 *
 * <p>A spool's files are numbered, of about 16 MiB, and big-endian. Each begins with {@code
 * MYOSPOOL}, the version 1 in 4 bytes, and their CRC-32C. A record is {@code F7 4D 59 1E}, the
 * frame's length, a CRC-32C of that length and the record's offset in 8 bytes, a CRC-32C of the
 * frame, and the frame. {@code sent} says how far Kafka has come; without it, frames are only sent
 * twice.
 *
 * <p>A gateway's files have version 2. Each begins with an empty copy of the latest frame of every
 * open recording, so that the next start can end them all.
 */
public final class SpoolReader implements Closeable {
  /** No record is shorter, so damage of some length can have hit only so many. */
  private static final int SHORTEST_RECORD = 48;

  private final Spool spool;
  private final Messages messages;
  private final Deque<Item> ready = new ArrayDeque<>();
  private @Nullable Position position;
  private @Nullable SpoolFile segment;
  private @Nullable Reject damage;

  /** Whether no frame has been read since that. */
  private boolean justDamaged;

  /** All that have been passed over so far. */
  private long damagedBytes;

  /** Those before the latest frame. */
  private long damagedBefore;

  /** By series, for the recordings that have not ended. */
  private final Map<Long, Previous> open = new LinkedHashMap<>();

  /** A recording's latest frame, and the damaged bytes before it. */
  private record Previous(Recording recording, long series, long sequence, long damagedBytes) {}

  /**
   * A frame to send.
   *
   * @param content null, with no bytes, if there is nothing to send and only a position to
   *     acknowledge
   * @param end what may be acknowledged once it and all before it have been sent
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  public record Item(@Nullable Frame content, byte[] frame, @Nullable Position end) {
    private static Item standIn(Frame frame) {
      return new Item(frame, FrameCodec.encode(frame), null);
    }
  }

  SpoolReader(Spool spool, Messages messages) {
    this.spool = spool;
    this.messages = messages;
  }

  static Frame decode(byte[] bytes) throws IOException {
    try {
      return FrameCodec.decode(bytes);
    } catch (InvalidFrameException e) {
      throw new IOException(
          "Cannot read the spool, which a later Myolake may have written: " + e.getMessage(), e);
    }
  }

  /** The next, or null if none comes in time. */
  public @Nullable Item next(long waitMillis) throws IOException, InterruptedException {
    while (ready.isEmpty()) {
      Spool.Extent extent = spool.after(position, justDamaged ? 0 : waitMillis);
      if (extent == null) {
        // Damage at the very end belongs to no later frame.
        Item passed = justDamaged ? new Item(null, new byte[0], position) : null;
        justDamaged = false;
        return passed;
      }
      if (segment == null || position == null || position.segment() != extent.segment()) {
        close();
        segment = new SpoolFile(spool.path(extent.segment()));
      }
      SpoolFile.Entry entry = segment.next(extent.from(), extent.to());
      position = new Position(extent.segment(), entry.end());
      if (entry.intact()) {
        take(entry.bytes(), segment.shared);
      } else {
        String place = spool.path(extent.segment()).getFileName() + ", byte " + entry.start();
        String reason =
            (entry.end() - entry.start())
                + " bytes of the agent's spool are damaged, or were torn by a power cut";
        messages.warn(
            spool.folder() + "/" + place + ": " + reason + ". All frames round them are sent");
        damagedBytes += entry.end() - entry.start();
        // A gateway's may be any subject's samples, where a withdrawal would not find them.
        damage =
            new Reject(
                place, reason, ByteBuffer.wrap(segment.shared ? new byte[0] : entry.bytes()));
        justDamaged = true;
      }
    }
    return ready.removeFirst();
  }

  private void take(byte[] bytes, boolean shared) throws IOException {
    Frame frame = decode(bytes);
    Previous previous = open.remove(frame.series());
    if (previous == null) {
      endReplaced(frame, shared);
    }
    long since =
        damagedBytes - (previous != null ? previous.damagedBytes : shared ? 0 : damagedBefore);
    if (damage != null && since > 0) {
      // A stand-in for a frame that Kafka has already is dropped by the job, like any duplicate.
      long from =
          previous != null
              ? previous.sequence + 1
              : Math.max(0, frame.sequence() - since / SHORTEST_RECORD - 1);
      for (long sequence = from; sequence < frame.sequence(); sequence++) {
        ready.add(
            Item.standIn(
                new Frame(
                    frame.recording(),
                    frame.series(),
                    sequence,
                    false,
                    List.of(),
                    sequence + 1 == frame.sequence() ? List.of(damage) : List.of())));
      }
    }
    boolean repeats = previous != null && frame.sequence() <= previous.sequence;
    ready.add(repeats ? new Item(null, new byte[0], position) : new Item(frame, bytes, position));
    if (!frame.last()) {
      open.put(
          frame.series(),
          new Previous(frame.recording(), frame.series(), frame.sequence(), damagedBytes));
    }
    damagedBefore = damagedBytes;
    justDamaged = false;
  }

  /** A recording that is still open when the next one of its band begins has lost its end. */
  private void endReplaced(Frame next, boolean shared) {
    for (Iterator<Previous> each = open.values().iterator(); each.hasNext(); ) {
      Previous old = each.next();
      if (!shared
          || (old.recording.id().subjectKey().equals(next.recording().id().subjectKey())
              && Objects.equals(old.recording.placement(), next.recording().placement()))) {
        each.remove();
        if (damage != null && damagedBytes > old.damagedBytes) {
          ready.add(
              Item.standIn(
                  new Frame(
                      old.recording,
                      old.series,
                      old.sequence + 1,
                      true,
                      List.of(),
                      List.of(damage))));
        }
      }
    }
  }

  /** The last intact frame of a file, or in a gateway's that of each recording. */
  static Collection<Frame> latest(SpoolFile file) throws IOException {
    Map<Long, Frame> frames = new LinkedHashMap<>();
    byte[] last = null;
    for (long offset = SpoolFile.HEADER; offset < file.size(); ) {
      SpoolFile.Entry entry = file.next(offset, file.size());
      if (entry.intact() && file.shared) {
        Frame frame = decode(entry.bytes());
        frames.put(frame.series(), frame);
      }
      last = entry.intact() ? entry.bytes() : last;
      offset = entry.end();
    }
    return file.shared || last == null ? frames.values() : List.of(decode(last));
  }

  @Override
  public void close() throws IOException {
    if (segment != null) {
      segment.close();
      segment = null;
    }
  }
}
