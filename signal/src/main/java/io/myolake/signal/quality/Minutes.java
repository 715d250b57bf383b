package io.myolake.signal.quality;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import io.myolake.signal.filter.Mains;
import io.myolake.signal.internal.MissingSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Sums up a stream's quality for each minute, counted in samples from the recording's start. */
public final class Minutes {
  private static final List<Flag> COUNTED =
      List.of(
          Flag.WARM_UP,
          Flag.FLAT,
          Flag.CLIPPING,
          Flag.LEAD_OFF,
          Flag.MAINS,
          Flag.MOTION,
          Flag.HUM,
          Flag.HEARTBEAT);

  /** Begins the state. The first form begins with a sample's number, and counts fewer flags. */
  private static final long SECOND_FORM = -2;

  private static final int FIRST_COUNTED = 6;

  /** The power of the filtered signal is noted this often, in seconds. */
  private static final double NOTING = 0.5;

  /** The shares of the minute that count as its quietest and its loudest. */
  private static final double QUIET = 0.05;

  private static final double LOUD = 0.95;

  private final int length;
  private final int spacing;
  private final boolean hasNoise;

  /**
   * By channel: samples, windows without a gap, and the raw power of those in which hum is
   * measured.
   */
  private final double[] present;

  private final double[] windows;
  private final double[] power;
  private final double[][] hum;
  private final double[][] flagged;
  private final List<double[]> noted = new ArrayList<>();
  private long start;
  private long nextNote;
  private long packets;
  private long lostPackets;

  /** Starts at the recording's first sample. */
  public Minutes(Signal signal) {
    length = signal.samples(60);
    spacing = signal.samples(NOTING);
    // The level of an impedance is not its signal.
    hasNoise = signal.isMuscular() && !signal.is("eim");
    present = new double[signal.channels()];
    windows = new double[signal.channels()];
    power = new double[signal.channels()];
    hum = new double[Mains.AUTO.candidates().size()][signal.channels()];
    flagged = new double[COUNTED.size()][signal.channels()];
  }

  /** The number of the sample after the open minute. */
  public long end() {
    return start + length;
  }

  /** Counts some raw samples, which lie in the open minute. */
  public void count(double[][] raw, int from, int to) {
    for (int channel = 0; channel < raw.length; channel++) {
      double[] x = raw[channel];
      int count = to - from;
      for (int i = MissingSamples.mayBeIn(x, from, to) ? from : to; i < to; i++) {
        count -= Double.isNaN(x[i]) ? 1 : 0;
      }
      present[channel] += count;
    }
  }

  /** Counts the packets of a block that begins in the open minute. */
  public void countPackets(int received, long lost) {
    packets += received;
    lostPackets += lost;
  }

  /**
   * Takes a window that ends in the open minute.
   *
   * @param filteredPower of a channel
   */
  public void add(long firstSample, Findings findings, IntToDoubleFunction filteredPower) {
    for (int channel = 0; channel < windows.length; channel++) {
      windows[channel] += findings.absent.get(channel) ? 0 : 1;
      for (int frequency = 0; frequency < findings.hum.length; frequency++) {
        hum[frequency][channel] += findings.hum[frequency][channel];
      }
      power[channel] += findings.hum.length > 0 ? findings.power[channel] : 0;
    }
    findings
        .flagged()
        .forEach(
            (flag, channels) -> {
              if (COUNTED.contains(flag)) {
                channels.stream().forEach(channel -> flagged[COUNTED.indexOf(flag)][channel]++);
              }
            });
    if (hasNoise && firstSample >= nextNote) {
      nextNote = firstSample + spacing;
      double[] powers = new double[windows.length];
      Arrays.setAll(
          powers,
          channel ->
              findings.absent.get(channel)
                      || findings.has(Flag.WARM_UP, channel)
                      || findings.has(Flag.FLAT, channel)
                  ? Double.NaN
                  : filteredPower.applyAsDouble(channel));
      noted.add(powers);
    }
  }

  /**
   * Moves on to a sample. If that is past the open minute, the minute is given, unless it is empty.
   */
  public void reach(long sample, Consumer<Minute> rows) {
    if (sample >= end()) {
      finish(end(), rows);
      start = sample - sample % length;
    }
  }

  /** Gives the open minute, which ends before a sample. */
  public void finish(long endSample, Consumer<Minute> rows) {
    if (Arrays.stream(present).anyMatch(count -> count > 0)) {
      for (int channel = 0; channel < present.length; channel++) {
        rows.accept(row(channel, (int) (endSample - start)));
      }
    }
    Stream.of(new double[][] {present, windows, power}, hum, flagged)
        .flatMap(Arrays::stream)
        .forEach(sums -> Arrays.fill(sums, 0));
    noted.clear();
    packets = 0;
    lostPackets = 0;
  }

  private Minute row(int channel, int samples) {
    Map<Flag, Double> shares = new EnumMap<>(Flag.class);
    for (int i = 0; i < flagged.length && windows[channel] > 0; i++) {
      shares.put(COUNTED.get(i), flagged[i][channel] / windows[channel]);
    }
    double[] powers = noted.stream().mapToDouble(row -> row[channel]).toArray();
    double quiet = Doubles.quantile(powers, QUIET);
    return new Minute(
        start,
        channel,
        samples,
        samples - (int) present[channel],
        shares,
        Arrays.stream(hum).mapToDouble(sums -> sums[channel]).max().orElseThrow() / power[channel],
        Math.sqrt(quiet),
        quiet > 0 ? 10 * Math.log10(Doubles.quantile(powers, LOUD) / quiet) : Double.NaN,
        packets,
        lostPackets);
  }

  /** Writes the state. */
  public void write(DataOutput out) throws IOException {
    Stored.writeLongs(out, SECOND_FORM, start, nextNote, packets, lostPackets);
    Doubles.write(out, present, windows, power);
    Doubles.write(out, hum);
    Doubles.write(out, flagged);
    Stored.writeRows(out, noted.toArray(double[][]::new));
  }

  /** Gives a new instance the state that another for the same stream wrote. */
  public void read(DataInput in) throws IOException {
    long first = in.readLong();
    start = first == SECOND_FORM ? in.readLong() : first;
    nextNote = in.readLong();
    packets = in.readLong();
    lostPackets = in.readLong();
    Doubles.read(in, present, windows, power);
    Doubles.read(in, hum);
    Doubles.read(in, first == SECOND_FORM ? flagged : Arrays.copyOf(flagged, FIRST_COUNTED));
    Collections.addAll(noted, Stored.readRows(in));
  }
}
