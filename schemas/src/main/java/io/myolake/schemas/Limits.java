package io.myolake.schemas;

import java.time.Instant;

/** What a frame may hold. A frame past any of these cannot be made or decoded. */
public final class Limits {
  /** The size of an encoded frame. */
  public static final int FRAME_BYTES = 8 << 20;

  /** Streams in a recording. */
  public static final int STREAMS = 256;

  /** Channels in a stream. */
  public static final int CHANNELS = 4096;

  /** The sampling rate, in Hz. */
  public static final int RATE = 1_000_000;

  /** The length of a name or a label, in characters. */
  public static final int TEXT = 1024;

  /** Gaps or marks in a block, and rejects in a frame. */
  public static final int ITEMS = 1 << 17;

  /** The length of a study's name in bytes of UTF-8, so that its topic's name is valid. */
  static final int STUDY_BYTES = 64;

  /** The highest number of a sample or a frame: all are exact as doubles. */
  static final long NUMBER = 1L << 53;

  private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

  private Limits() {}

  /** Throws IllegalArgumentException unless a name or label is within the limits. */
  public static void checkText(String what, String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("Invalid " + what + ": it is empty");
    }
    if (text.length() > TEXT) {
      throw new IllegalArgumentException(
          "Invalid " + what + " of " + text.length() + " characters: the limit is " + TEXT);
    }
  }

  static void checkRange(String what, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "Invalid " + what + " " + value + ": must be from " + least + " to " + most);
    }
  }

  static void checkRate(double rate) {
    if (!(rate > 0 && rate <= RATE)) {
      throw new IllegalArgumentException(
          "Invalid rate " + rate + " Hz: must be above 0 and at most " + RATE);
    }
  }

  static void checkTime(String what, Instant time) {
    if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
      throw new IllegalArgumentException(
          "Invalid " + what + " " + time + ": must be in the years 1 to 9999");
    }
  }
}
