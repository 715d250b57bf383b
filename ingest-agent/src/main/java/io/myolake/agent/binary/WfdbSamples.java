package io.myolake.agent.binary;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Map;

/** The frames of one signal file of a WFDB record, unpacked. */
final class WfdbSamples {
  /** From a format to the bits of its samples. */
  static final Map<Integer, Integer> BITS =
      Map.of(8, 32, 16, 16, 24, 24, 32, 32, 61, 16, 80, 8, 160, 16, 212, 12, 310, 10, 311, 10);

  private final FileBytes in;
  private final int format;
  private final List<WfdbHeader.Signal> signals;
  private final int[][] frame;
  private final int[] previous;

  /** The place in a group of packed samples, and the bits of that group read so far. */
  private int phase;

  private int carried;

  /** Takes all the signals that share the file, in order. */
  WfdbSamples(FileChannel file, List<WfdbHeader.Signal> signals) throws IOException {
    this.signals = signals;
    format = signals.get(0).format();
    in =
        new FileBytes(file, format == 61 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN, 2048)
            .at(signals.get(0).offset());
    frame = signals.stream().map(signal -> new int[signal.each()]).toArray(int[][]::new);
    previous = signals.stream().mapToInt(WfdbHeader.Signal::first).toArray();
  }

  /** Moves to the next frame; false if the file has no whole one left. */
  boolean next() throws IOException {
    try {
      for (int signal = 0; signal < frame.length; signal++) {
        for (int i = 0; i < frame[signal].length; i++) {
          // Format 8 holds differences.
          previous[signal] = sample() + (format == 8 ? previous[signal] : 0);
          frame[signal][i] = previous[signal];
        }
      }
      return true;
    } catch (EOFException e) {
      return false;
    }
  }

  /** The samples in this frame of one of the file's signals, from 0. */
  int[] of(int signal) {
    return frame[signal];
  }

  /** The lowest count stands for a missing sample. */
  int missing() {
    return -1 << (requireNonNull(BITS.get(signals.get(0).format())) - 1);
  }

  private int sample() throws IOException {
    return switch (format) {
      case 8 -> (byte) in.u8();
      case 24 -> in.i24();
      case 32 -> (int) in.u32();
      case 80 -> in.u8() - 128;
      case 160 -> in.u16() - 32768;
      case 212 -> twelve() << 20 >> 20;
      case 310, 311 -> ten() << 22 >> 22;
      default -> in.i16();
    };
  }

  private int twelve() throws IOException {
    phase ^= 1;
    if (phase == 1) {
      carried = in.u16();
      return carried;
    }
    return ((carried >> 12) << 8) | in.u8();
  }

  /** Three samples in two words, of which the last group may have only the first. */
  private int ten() throws IOException {
    int place = phase;
    phase = (phase + 1) % 3;
    if (place < 2) {
      carried = place == 0 ? in.u16() : carried | in.u16() << 16;
    }
    if (format == 311) {
      return carried >> (10 * place);
    }
    return place < 2 ? carried >> (1 + 16 * place) : (carried >> 11 & 0x1f) | carried >>> 27 << 5;
  }
}
