package io.myolake.agent.radio;

import io.myolake.agent.profile.Converter;
import io.myolake.agent.source.BlockBuilder;
import io.myolake.schemas.Block;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Reception;
import io.myolake.schemas.Reject;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Numbers;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Puts one beacon's packets into its two streams. Packets have no counter, so each gets the number
 * that its time says; those that are lacking are a gap in both.
 */
final class BeaconStreams {
  private static final double PHASE_STEP = Math.PI / (1 << 15);

  /** From this many packets on, they say how long a period truly is. */
  private static final int KNOWN = 50;

  /** No chance puts this many packets in a row out of step. */
  private static final int ASTRAY = 12;

  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Numbered(long number, PacketDecoder.Heard packet, double[] phases) {}

  private final Radio radio;
  private final Receiver.Setup setup;
  private final StreamInfo emg;
  private final StreamInfo phase;
  private final Deque<Numbered> waiting = new ArrayDeque<>();
  private final ByteArrayOutputStream damaged = new ByteArrayOutputStream();

  /** The first and the latest of the packets that have been in step. */
  private @Nullable Numbered anchor;

  private @Nullable Numbered latest;
  private double period;

  /** The number after the last packet in a block, and how many of those before it were intact. */
  private long next;

  private long intact;

  /**
   * How many intact packets in a row have been out of step, and the least time between two of them.
   */
  private int astray;

  private double closest;

  BeaconStreams(Radio radio, Radio.Beacon beacon, Receiver.Setup setup) {
    this.setup = setup;
    this.radio = radio;
    emg = radio.emgStream(beacon);
    phase = radio.phaseStream(beacon);
    period = radio.period();
  }

  String name() {
    return emg.name();
  }

  long intact() {
    return intact;
  }

  long lost() {
    return next - intact;
  }

  boolean isWaiting() {
    return !waiting.isEmpty();
  }

  void add(PacketDecoder.Heard packet, double[] phases) {
    if (!packet.intact()) {
      Arrays.stream(packet.bytes()).filter(each -> packet.inStep()).forEach(damaged::write);
      return;
    }
    long number =
        latest == null
            ? (long) (packet.start() / period)
            : latest.number
                + Math.max(1, Math.round((packet.start() - latest.packet.start()) / period));
    astray = packet.inStep() ? 0 : astray + 1;
    closest =
        latest == null || astray < 2
            ? Double.POSITIVE_INFINITY
            : Math.min(closest, packet.start() - latest.packet.start());
    Numbered numbered = new Numbered(number, packet, phases);
    if (anchor == null || !packet.inStep()) {
      anchor = numbered;
    } else if (number - anchor.number >= KNOWN) {
      period = (packet.start() - anchor.packet.start()) / (double) (number - anchor.number);
    }
    latest = numbered;
    waiting.add(numbered);
  }

  /**
   * Says so if the packets keep to another period than the profile's, so that their numbers mean
   * nothing.
   */
  Optional<String> misfit() {
    return astray < ASTRAY
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "the packets of %s come at about %.0f samples a second, and the profile's rate is %s",
                name(),
                radio.code().samples / closest,
                Numbers.plain(emg.rate())));
  }

  /** The packets that were found since the last call, and were beyond repair. */
  Optional<Reject> reject(String place) {
    byte[] bytes = damaged.toByteArray();
    damaged.reset();
    return bytes.length == 0
        ? Optional.empty()
        : Optional.of(
            new Reject(
                place,
                "packets of " + name() + " beyond repair: " + bytes.length / radio.code().bytes(),
                ByteBuffer.wrap(bytes)));
  }

  /** The blocks of the packets that wait, up to one that is out of step or follows a long gap. */
  List<Block> cut(Instant start) {
    if (waiting.isEmpty()) {
      return List.of();
    }
    List<Numbered> packets = new ArrayList<>(List.of(waiting.removeFirst()));
    while (!waiting.isEmpty()
        && waiting.getFirst().packet.inStep()
        && (double) (waiting.getFirst().number - packets.get(0).number) * period < 2) {
      packets.add(waiting.removeFirst());
    }
    Numbered first = packets.get(0);
    return blocks(
        start,
        first.number,
        first.packet.start(),
        packets.get(packets.size() - 1).number + 1,
        packets);
  }

  /**
   * Blocks that make a gap of the packets that should have come by some seconds from the start, and
   * have not.
   */
  List<Block> missingUntil(Instant start, double seconds) {
    long count =
        latest == null
            ? 0
            : (long)
                Math.floor(
                    (seconds - latest.packet.start() - radio.duration() - 4 / radio.bitRate())
                        / period);
    return latest == null || latest.number + count < next
        ? List.of()
        : blocks(
            start,
            latest.number + count,
            latest.packet.start() + (double) count * period,
            latest.number + count + 1,
            List.of());
  }

  private List<Block> blocks(
      Instant start, long first, double seconds, long end, List<Numbered> packets) {
    int samples = radio.code().samples;
    BlockBuilder emgs = new BlockBuilder(emg, start, (int) (end - first) * samples);
    BlockBuilder phases = new BlockBuilder(phase, start, (int) (end - first));
    emgs.skip(first * samples);
    phases.skip(first);
    Map<Long, Numbered> byNumber =
        packets.stream().collect(Collectors.toMap(Numbered::number, packet -> packet));
    Converter converter = radio.emg().converter();
    for (long number = first; number < end; number++) {
      Numbered packet = byNumber.get(number);
      for (int i = 0; i < samples; i++) {
        emgs.add(
            new double[] {
              packet == null
                  ? Double.NaN
                  : converter.signed() ? (byte) packet.packet.bytes()[i] : packet.packet.bytes()[i]
            },
            setup.label(),
            setup.position());
      }
      double[] counts = new double[phase.channels().size()];
      Arrays.setAll(
          counts,
          antenna ->
              packet == null
                  ? Double.NaN
                  : Math.min(Short.MAX_VALUE, Math.rint(packet.phases[antenna] / PHASE_STEP)));
      phases.add(counts, null, null);
    }
    DoubleFunction<Instant> time = later -> Micros.after(start, seconds + later);
    Reception reception =
        new Reception(
            time.apply((double) (end - first) * period),
            Math.round(seconds * 1e6),
            null,
            packets.size(),
            end - next - packets.size());
    next = end;
    intact += packets.size();
    Block counts = emgs.build();
    Block angles = phases.build(SampleType.INT16, PHASE_STEP);
    return List.of(
        new Block(
            emg,
            counts.firstSample(),
            converter.apply(counts.samples(), Double.NaN),
            counts.gaps(),
            counts.marks(),
            new SampleClock(first * samples, time.apply(-period), samples / period),
            reception),
        new Block(
            phase,
            first,
            angles.samples(),
            angles.gaps(),
            List.of(),
            new SampleClock(first, time.apply(radio.duration() / 2), 1 / period),
            reception));
  }
}
