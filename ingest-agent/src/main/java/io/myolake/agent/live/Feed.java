package io.myolake.agent.live;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Network;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.clock.PairFit;
import io.myolake.agent.clock.Sequencer;
import io.myolake.agent.source.BlockBuilder;
import io.myolake.schemas.Block;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Reception;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.settings.Numbers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams whose samples come in the same packets, and so share their rate, counter and clock. */
public final class Feed {
  private static final int BLOCK_VALUES = 1 << 15;

  /** After this many seconds, a rate that is off by this share is reported. */
  private static final double RATE_KNOWN = 30;

  private static final double RATE_OFF = 0.01;

  /** One that is far off is known sooner. */
  private static final double FAR_KNOWN = 5;

  private static final double FAR_OFF = 0.2;

  /**
   * What a device sends.
   *
   * @param excitation the column with the frequency at which impedance is measured, or -1
   */
  public record Shape(List<Tap> taps, Counter counter, int excitation) {
    /** The name of its first stream. */
    String name() {
      return taps.get(0).stream().name();
    }
  }

  final Shape shape;
  final Sequencer sequencer;
  private final Recorder recorder;
  final double rate;
  private final int capacity;
  private final List<BlockBuilder> builders = new ArrayList<>();
  private final double[][] picked;
  private Network.@Nullable Node node;

  /** From a sample's nominal time to the node's. */
  private PairFit stamps = new PairFit();

  /** The sequencer's number of the recording's first sample, and of the one after the last. */
  private long base;

  private long next;
  private int count;
  private double lastTime;
  private double excitation = Double.NaN;
  private Tally tally = new Tally();
  private boolean reported;
  private boolean faulty;

  /** How the samples of one block came. */
  private static final class Tally {
    int packets;
    long lost;
    double arrival;
    double strength;
    int strengths;
  }

  Feed(Shape shape, Recorder recorder) {
    this.shape = shape;
    this.recorder = recorder;
    rate = shape.taps.get(0).stream().rate();
    int width = shape.taps.stream().mapToInt(tap -> tap.columns().size()).sum();
    capacity =
        (int)
            Math.max(
                1, Math.min((double) BLOCK_VALUES / width, 4 * recorder.frameSeconds * rate + 64));
    picked =
        shape.taps.stream().map(tap -> new double[tap.columns().size()]).toArray(double[][]::new);
    sequencer = new Sequencer(rate, shape.counter, new Verdicts());
  }

  /** Takes the next packet to arrive. */
  public void offer(Packet packet) {
    sequencer.offer(packet);
  }

  /** Says that the device starts anew, so that only the time says how much is missing. */
  public void interrupt() {
    sequencer.interrupt();
  }

  /** Times its samples by a node's clock from now on. Another node than before has started anew. */
  public void stampedBy(Network.Node clock) {
    if (node != null && !node.equals(clock)) {
      interrupt();
      recorder.cut();
      stamps = new PairFit();
    }
    node = clock;
  }

  private final class Verdicts implements Sequencer.Listener {
    @Override
    public void place(Packet packet, long first) {
      recorder.open(sequencer.timeOf((double) first));
      if (builders.isEmpty()) {
        shape.taps.forEach(
            tap -> builders.add(new BlockBuilder(tap.stream(), Instant.EPOCH, capacity)));
        base = first;
        next = first;
        lastTime = Double.NEGATIVE_INFINITY;
      }
      long missing = first - next;
      long lost =
          missing == 0 ? 0 : Math.max(1, Math.round((double) missing / packet.rows().length));
      bridge(missing);
      tally.lost += lost;
      tally.packets++;
      recorder.count(1, lost);
      if (!Double.isNaN(packet.strength())) {
        tally.strength += packet.strength();
        tally.strengths++;
      }
      if (node != null
          && !Double.isNaN(packet.deviceTime())
          && stamps.add((double) first / rate, packet.deviceTime())) {
        double last = (double) (first + packet.rows().length - 1);
        node.arrived(stamps.at(last / rate), sequencer.timeOf(last), packet.arrival());
      }
      for (double[] row : packet.rows()) {
        add(row, packet.arrival());
      }
    }

    @Override
    public void stray(Packet packet) {
      recorder.reject(
          "a packet of " + shape.name() + " came twice, or too late for its place", packet.bytes());
    }

    @Override
    public void restarting() {
      recorder.cut();
      stamps = new PairFit();
    }
  }

  /** A short gap lies inside the block. A long one lies between two. */
  private void bridge(long missing) {
    if (count > 0 && count + missing >= capacity) {
      recorder.cut();
    }
    for (int i = 0; i < builders.size() && missing > 0; i++) {
      if (count == 0) {
        builders.get(i).skip(missing);
      }
      Arrays.fill(picked[i], Double.NaN);
      for (long added = 0; count > 0 && added < missing; added++) {
        builders.get(i).add(picked[i], null, null);
      }
    }
    count += count == 0 ? 0 : (int) missing;
    next += missing;
  }

  private void add(double[] row, double arrival) {
    double hertz =
        shape.excitation < 0 || Double.isNaN(row[shape.excitation])
            ? excitation
            : row[shape.excitation];
    if (count == capacity || Double.compare(hertz, excitation) != 0) {
      recorder.cut();
    }
    excitation = hertz;
    for (int i = 0; i < picked.length; i++) {
      List<Integer> columns = shape.taps.get(i).columns();
      for (int channel = 0; channel < picked[i].length; channel++) {
        picked[i][channel] = row[columns.get(channel)];
      }
      builders.get(i).add(picked[i], null, null);
    }
    tally.arrival = arrival;
    count++;
    next++;
  }

  private double timeOf(double sample) {
    double rough = sequencer.timeOf(sample);
    return node == null ? rough : node.host(stamps.at(sample / rate), rough);
  }

  /** Whether its open block has reached a multiple of the frame's length. */
  boolean hasFilledFrame() {
    long length = Math.max(1, Math.round(recorder.frameSeconds * rate));
    return count > 0 && (next - base) / length > (next - count - base) / length;
  }

  /** Ends its blocks. {@code wall} gives the date of a time of the host. */
  List<Block> cut(DoubleFunction<Instant> wall) {
    if (count == 0) {
      return List.of();
    }
    long first = next - count;
    double fitted = timeOf((double) first);
    double period = timeOf((double) first + 1) - fitted;
    double trueRate = 1 / period;
    period = period * rate > 0.4 && period * rate < 2.5 ? period : 1 / rate;
    // A fit that improves may move back, but a sample is never timed before the one before it.
    double time = Math.max(fitted, lastTime + period / 2);
    lastTime = time + (count - 1) * period;
    SampleClock clock =
        new SampleClock(first - base, wall.apply(time), Math.min(Limits.RATE, 1 / period));
    double stamp = stamps.at((double) first / rate);
    Reception reception =
        new Reception(
            wall.apply(tally.arrival),
            Double.isNaN(stamp) ? null : Math.round(stamp * 1e6),
            tally.strengths == 0 ? null : (float) (tally.strength / tally.strengths),
            tally.packets,
            tally.lost);
    check(trueRate);
    List<Block> blocks =
        IntStream.range(0, builders.size())
            .mapToObj(i -> block(shape.taps.get(i), builders.get(i).build(), clock, reception))
            .toList();
    count = 0;
    tally = new Tally();
    return blocks;
  }

  private Block block(Tap tap, Block plain, SampleClock clock, Reception reception) {
    List<Mark> marks = new ArrayList<>();
    boolean excited = !Double.isNaN(excitation) && tap.stream().modality() == Modality.EIM;
    if (excited) {
      marks.add(new Mark(Mark.EXCITATION, Numbers.plain(excitation), plain.firstSample(), count));
    }
    if (faulty) {
      marks.add(
          new Mark(
              Mark.CLOCK_FAULT,
              String.valueOf(Math.round(1e6 * requireNonNull(node).rateError())),
              plain.firstSample(),
              count));
    }
    Samples samples =
        tap.converter().apply(plain.samples(), excited ? excitation : tap.converter().excitation());
    return new Block(
        tap.stream(), plain.firstSample(), samples, plain.gaps(), marks, clock, reception);
  }

  private void check(double trueRate) {
    boolean off = node != null && Math.abs(node.rateError()) > Network.FAULTY;
    if (off && !faulty) {
      recorder.messages.warn(
          String.format(
              Locale.ROOT,
              "The clock of %s is %.1f ms/s off the master's: the node is faulty",
              shape.name(),
              1e3 * requireNonNull(node).rateError()));
    }
    faulty = off;
    double seconds = (double) (next - base) / rate;
    double error = Math.abs(trueRate / rate - 1);
    if (!reported
        && ((seconds > RATE_KNOWN && error > RATE_OFF)
            || (seconds > FAR_KNOWN && error > FAR_OFF))) {
      reported = true;
      recorder.messages.warn(
          String.format(
              Locale.ROOT,
              "%s comes at %.1f Hz, not at its stated %s Hz. Times follow the true rate; filters take the stated one",
              shape.name(),
              trueRate,
              Numbers.plain(rate)));
    }
  }

  /** Its next sample is the first of another recording. */
  void endRecording() {
    builders.clear();
  }
}
