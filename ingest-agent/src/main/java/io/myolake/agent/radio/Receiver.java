package io.myolake.agent.radio;

import io.myolake.agent.source.Source;
import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A receiver's samples as a recording: an EMG stream and a phase stream for each beacon that is
 * heard, on the receiver's clock.
 */
public final class Receiver implements Source {
  /** Instants are read in runs that stay in the processor's cache. */
  private static final int RUN = 256;

  private final Radio radio;
  private final Datatype datatype;
  private final Baseband baseband;
  private final Recording recording;
  private final Setup setup;
  private final double slice;
  private final AntennaSpectra spectra;
  private final List<Channel> channels = new ArrayList<>();
  private final byte[] bytes;
  private final float[] parts;

  private int buffered;
  private long instants;
  private long blocks;
  private long silent;
  private boolean ended;
  private boolean reported;

  /**
   * What the user has said, and how to answer.
   *
   * @param place how messages and rejects name the samples
   * @param label of all samples, as is the position
   */
  public record Setup(
      String place, @Nullable String label, @Nullable String position, Consumer<String> warnings) {}

  private final class Channel {
    final BeaconTuner tuner;
    final PacketDecoder slicer;
    final BeaconStreams streams;

    /** The phases of the blocks in which a packet may still have its middle. */
    final NavigableMap<Long, double[]> phases = new TreeMap<>();

    Channel(Radio.Beacon beacon) {
      tuner = new BeaconTuner(radio, beacon, spectra);
      slicer = new PacketDecoder(radio, tuner.rate);
      streams = new BeaconStreams(radio, beacon, setup);
    }

    void take() {
      phases.put(blocks, tuner.tune());
      slicer.accept(
          tuner.envelope,
          packet -> {
            long block =
                (long) ((packet.start() + radio.duration() / 2) * radio.rate() / spectra.hop);
            // One that the end of the samples cuts short is not damaged.
            if (packet.start() + radio.duration() <= seconds()) {
              streams.add(
                  packet,
                  Objects.requireNonNullElse(phases.get(block), phases.firstEntry().getValue()));
            }
          });
      phases.headMap(blocks - 2 - (long) (radio.duration() * radio.rate() / spectra.hop)).clear();
    }
  }

  /** Cuts slices of some seconds. Closing it closes the baseband. */
  public Receiver(Radio radio, Baseband baseband, Recording recording, double slice, Setup setup) {
    this.slice = slice;
    this.radio = radio;
    this.baseband = baseband;
    this.recording = recording;
    this.setup = setup;
    datatype = baseband.datatype();
    spectra = new AntennaSpectra(radio);
    radio.beacons().forEach(beacon -> channels.add(new Channel(beacon)));
    parts = new float[2 * radio.geometry().antennas() * RUN];
    bytes = new byte[parts.length * datatype.bytes()];
  }

  @Override
  public Recording recording() {
    return recording;
  }

  /** A slice may be empty, while no beacon is heard. Null comes after the last. */
  public @Nullable Slice poll() throws IOException {
    boolean waiting = channels.stream().anyMatch(channel -> channel.streams.isWaiting());
    if (ended && !waiting) {
      return last();
    }
    String place = String.format(Locale.ROOT, "%s at %.1f s", setup.place, seconds());
    for (double until = seconds() + slice; !ended && !waiting && seconds() < until; ) {
      fill();
    }
    String misfit =
        channels.stream()
            .flatMap(channel -> channel.streams.misfit().stream())
            .findFirst()
            .orElse(null);
    if (misfit != null) {
      throw new IOException(misfit);
    }
    return new Slice(
        channels.stream()
            .flatMap(channel -> channel.streams.cut(recording.start()).stream())
            .toList(),
        channels.stream().flatMap(channel -> channel.streams.reject(place).stream()).toList());
  }

  @Override
  public @Nullable Slice next() throws IOException {
    Slice slice = poll();
    while (slice != null && slice.blocks().isEmpty() && slice.rejects().isEmpty()) {
      slice = poll();
    }
    if (slice == null && !hasHeard()) {
      throw new IOException(unheard());
    }
    return slice;
  }

  /** The seconds that have been read. */
  public double seconds() {
    return (double) instants / radio.rate();
  }

  /** Whether any beacon has given a packet. */
  public boolean hasHeard() {
    return channels.stream().anyMatch(channel -> channel.streams.intact() > 0);
  }

  /** What to say if none has. */
  public static String unheard() {
    return "no packet of any beacon is found. Check the profile's frequencies, bit-rate and packet, and that the samples of all antennas are interleaved";
  }

  private void fill() throws IOException {
    int width = bytes.length / RUN;
    silent += buffered == 0 ? baseband.dropped() : 0;
    int count = (int) Math.min(silent, Math.min(RUN, spectra.room()));
    if (count > 0) {
      Arrays.fill(parts, 0);
      silent -= count;
    } else {
      int read = baseband.read(bytes, buffered, width * Math.min(RUN, spectra.room()) - buffered);
      ended = read < 0;
      buffered += Math.max(0, read);
      count = buffered / width;
      datatype.read(bytes, parts, count * parts.length / RUN);
      buffered -= count * width;
      System.arraycopy(bytes, count * width, bytes, 0, buffered);
    }
    spectra.add(parts, count);
    instants += count;
    // At the end, one more block of silence brings the last samples out of the filters.
    for (int due = ended ? 2 : spectra.room() == 0 ? 1 : 0; due > 0; due--) {
      spectra.close();
      channels.forEach(Channel::take);
      blocks++;
    }
  }

  private @Nullable Slice last() {
    if (reported) {
      return null;
    }
    reported = true;
    List<Block> missing =
        channels.stream()
            .flatMap(channel -> channel.streams.missingUntil(recording.start(), seconds()).stream())
            .toList();
    for (Channel channel : hasHeard() ? channels : List.<Channel>of()) {
      BeaconStreams streams = channel.streams;
      if (streams.intact() == 0) {
        setup.warnings.accept(setup.place + ": no packet of " + streams.name() + " is found");
      } else if (streams.lost() > 0) {
        setup.warnings.accept(
            String.format(
                Locale.ROOT,
                "%s: %,d of %,d packets of %s are lost, and are gaps",
                setup.place,
                streams.lost(),
                streams.lost() + streams.intact(),
                streams.name()));
      }
    }
    return new Slice(
        missing,
        buffered == 0
            ? List.of()
            : List.of(
                new Reject(
                    setup.place,
                    "it ends within an instant",
                    ByteBuffer.wrap(Arrays.copyOf(bytes, buffered)))));
  }

  @Override
  public void close() throws IOException {
    baseband.close();
  }
}
