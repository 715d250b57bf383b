package io.myolake.agent.device;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myolake.agent.link.Link;
import io.myolake.agent.live.Recorder;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The bytes of a link, buffered, for a driver to find its packets in. While it waits, the
 * recorder's work goes on. It fails when the recorder is stopped, or when nothing good has come for
 * a while.
 */
final class PacketBuffer implements Closeable {
  /** The longest packet that a driver may ask for. */
  static final int LONGEST = 1 << 15;

  private static final int GARBAGE_BYTES = 4096;

  private final Link link;
  private final Recorder recorder;
  private final byte[] buffer = new byte[LONGEST + Link.ROOM];
  private final ByteArrayOutputStream garbage = new ByteArrayOutputStream();
  private int start;
  private int end;
  private double arrival;
  private double patience = 5;
  private double lastGood;
  private double lastTick;
  private int overdue;
  private boolean heard;

  /**
   * Whether what is passed over is kept. It is not while a device is set up, and may send its
   * address.
   */
  private boolean streaming;

  PacketBuffer(Link link, Recorder recorder) {
    this.link = link;
    this.recorder = recorder;
    lastGood = recorder.now();
  }

  /** From now on, samples are expected at least once in that many seconds. */
  void stream(double seconds) {
    patience = Math.max(patience, seconds);
    streaming = true;
    good();
  }

  /** The device has said something that makes sense. */
  void good() {
    lastGood = recorder.now();
    heard = false;
  }

  void write(byte[] bytes) throws IOException {
    link.write(bytes);
  }

  void write(String ascii) throws IOException {
    write(ascii.getBytes(ISO_8859_1));
  }

  int available() {
    return end - start;
  }

  /** Waits until that many bytes are available. */
  void need(int bytes) throws IOException {
    while (available() < bytes) {
      fill();
    }
  }

  /** Waits a moment for that many bytes, and says whether they are available. */
  boolean lookAhead(int bytes) {
    try {
      boolean coming = true;
      while (available() < bytes && coming) {
        coming = fill();
      }
    } catch (IOException e) {
      // The packet in hand still counts. The next read fails in the same way.
      return false;
    }
    return available() >= bytes;
  }

  /** The same without waiting. */
  boolean poll(int bytes) throws IOException {
    if (available() < bytes && link.hasBytes()) {
      fill();
    }
    return available() >= bytes;
  }

  /** Reads once, and says whether anything came. */
  boolean fill() throws IOException {
    if (recorder.isStopped()) {
      throw new InterruptedIOException("the agent is stopping");
    }
    if (buffer.length - end < Link.ROOM) {
      System.arraycopy(buffer, start, buffer, 0, available());
      end -= start;
      start = 0;
    }
    // What came before is decided on only now that all of it has been offered.
    if (!link.hasBytes() || recorder.now() - lastTick > 0.1) {
      lastTick = recorder.now();
      recorder.tick();
    }
    int count = link.read(buffer, end, Link.ROOM);
    end += count;
    arrival = count > 0 ? recorder.now() : arrival;
    // After a pause of this process, what has just come may well be good.
    if (recorder.now() - lastGood > patience && (count == 0 || overdue++ > 0)) {
      throw new IOException(
          heard
              ? "it sends nothing that can be read; check --device and --baud"
              : "it sends nothing");
    }
    overdue = recorder.now() - lastGood > patience ? overdue : 0;
    heard |= count > 0;
    return count > 0;
  }

  /** The host's time when the latest bytes came. */
  double arrival() {
    return arrival;
  }

  /** An available byte, from 0. */
  int peek(int index) {
    return buffer[start + index] & 0xff;
  }

  /** Some available bytes, little-endian, until the next read. */
  ByteBuffer view(int bytes) {
    return ByteBuffer.wrap(buffer, start, bytes).slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Takes a packet. What was passed over before it is rejected. */
  byte[] take(int bytes) {
    rejectGarbage();
    start += bytes;
    return Arrays.copyOfRange(buffer, start - bytes, start);
  }

  /** Passes over bytes that begin no packet. */
  void pass(int bytes) {
    if (streaming) {
      garbage.write(buffer, start, bytes);
    }
    start += bytes;
    if (garbage.size() >= GARBAGE_BYTES) {
      rejectGarbage();
    }
  }

  private void rejectGarbage() {
    if (garbage.size() > 0) {
      recorder.reject("these bytes are no whole packet", garbage.toByteArray());
      garbage.reset();
    }
  }

  /** Takes text up to and with an ending. Of a long text, it keeps the end. */
  String until(String ending) throws IOException {
    StringBuilder text = new StringBuilder();
    while (text.indexOf(ending, text.length() - ending.length()) < 0) {
      need(1);
      text.append((char) peek(0)).delete(0, Math.max(0, text.length() - GARBAGE_BYTES));
      start++;
    }
    good();
    return text.toString();
  }

  /** Passes over all that comes until the device falls silent. */
  void drain() throws IOException {
    do {
      pass(available());
    } while (fill());
    good();
  }

  /** Says a last word to a device that may be gone. */
  void part(byte[] bytes) {
    try {
      link.write(bytes);
    } catch (IOException e) {
      // Then it has stopped by itself.
    }
  }

  @Override
  public void close() throws IOException {
    pass(available());
    rejectGarbage();
    link.close();
  }
}
