package io.myolake.agent.spool;

import io.myolake.agent.live.Messages;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.InvalidFrameException;
import io.myolake.schemas.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives the spool's frames in order. For each that is damaged, it gives one without samples, so
 * that the job need not wait for it; the last of those has the damaged bytes as a reject.
 */
public final class SpoolReader implements Closeable {
  /** No record is shorter, so damage of some length can have hit only so many. */
  private static final int SHORTEST_RECORD = 48;

  private final Spool spool;
  private final Messages messages;
  private final Deque<Item> ready = new ArrayDeque<>();
  private @Nullable Position position;
  private @Nullable SpoolFile segment;
  private @Nullable Frame previous;
  private @Nullable Reject damage;
  private long damagedBytes;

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
      Spool.Extent extent = spool.after(position, damage == null ? waitMillis : 0);
      if (extent == null) {
        // Damage at the very end belongs to no later frame.
        Item passed = damage == null ? null : new Item(null, new byte[0], position);
        damage = null;
        return passed;
      }
      if (segment == null || position == null || position.segment() != extent.segment()) {
        close();
        segment = new SpoolFile(spool.path(extent.segment()));
      }
      SpoolFile.Entry entry = segment.next(extent.from(), extent.to());
      position = new Position(extent.segment(), entry.end());
      if (entry.intact()) {
        take(entry.bytes());
      } else {
        String place = spool.path(extent.segment()).getFileName() + ", byte " + entry.start();
        String reason =
            (entry.end() - entry.start())
                + " bytes of the agent's spool are damaged, or were torn by a power cut";
        messages.warn(
            spool.folder() + "/" + place + ": " + reason + ". All frames round them are sent");
        damagedBytes += entry.end() - entry.start();
        damage = new Reject(place, reason, ByteBuffer.wrap(entry.bytes()));
      }
    }
    return ready.removeFirst();
  }

  private void take(byte[] bytes) throws IOException {
    Frame frame = decode(bytes);

    if (damage != null) {
      // A stand-in for a frame that Kafka has already is dropped by the job, like any duplicate.
      long from =
          previous != null && previous.series() == frame.series()
              ? previous.sequence() + 1
              : Math.max(0, frame.sequence() - damagedBytes / SHORTEST_RECORD - 1);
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
      if (previous != null && previous.series() != frame.series() && !previous.last()) {
        ready.addFirst(
            Item.standIn(
                new Frame(
                    previous.recording(),
                    previous.series(),
                    previous.sequence() + 1,
                    true,
                    List.of(),
                    List.of(damage))));
      }
    }
    ready.add(new Item(frame, bytes, position));
    previous = frame;
    damage = null;
    damagedBytes = 0;
  }

  @Override
  public void close() throws IOException {
    if (segment != null) {
      segment.close();
      segment = null;
    }
  }
}
