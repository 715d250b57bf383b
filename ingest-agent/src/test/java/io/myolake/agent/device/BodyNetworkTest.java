package io.myolake.agent.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myolake.agent.profile.Profile;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.agent.protocol.Envelope;
import io.myolake.agent.protocol.Readings;
import io.myolake.schemas.Block;
import io.myolake.schemas.Recording;
import io.myolake.settings.Numbers;
import io.myolake.settings.Yaml;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Nodes with drifting clocks under a master, through the open protocol, in simulated time. */
@Tag("slow")
class BodyNetworkTest {
  private static final List<String> PLACES = List.of("wrist", "thigh", "insole");
  private static final int SAMPLES = 25;
  private static final double MASTER_DRIFT = 20e-6;

  private final Random random = new Random(5);
  private final StreamProfile accel = Profile.of(Yaml.parse(greeting(0))).streams().get(0);

  /**
   * For each node, the latest error of its stored time, and the largest distance between any two.
   */
  private final double[] errors = {Double.NaN, Double.NaN, Double.NaN};

  private double worst;
  private final Block[] latest = new Block[PLACES.size()];
  private long lost;
  private long received;

  private static String greeting(int node) {
    return "{name: "
        + PLACES.get(node)
        + ", streams: [{modality: accel, rate: 100, channels: 1, bits: 16}]}";
  }

  /** The true time of a node's own, whose rate also swings by 5 ppm with the hour's warmth. */
  private static double truth(double own, double drift, int node) {
    return 0.003 * node
        + own * (1 - drift)
        + 5e-6 * 573 * Math.sin(own / 573 + node)
        - 5e-6 * 573 * Math.sin(node);
  }

  private static long ticks(double seconds, double ahead) {
    return Math.round((seconds + ahead) * 1e5) & 0xffffffffL;
  }

  /**
   * What the master passes on in one second. Each node has a delay of its own, which would bias a
   * fit of its arrivals.
   */
  private Stream<Playback.Chunk> second(int second, double[] drifts, IntPredicate silent) {
    List<Playback.Chunk> chunks = new ArrayList<>();
    for (int node = 0; node < drifts.length; node++) {
      double ahead = 10_000.0 * node;
      double delay = 0.004 + 0.008 * node;
      double heard = truth(second, drifts[node], node);
      if (second == 0) {
        chunks.add(
            new Playback.Chunk(
                0,
                new Envelope(Envelope.GREETING, node + 1, 1, UTF_8.encode(greeting(node)))
                    .encode()));
      }
      if (second == 0 || (random.nextDouble() > 0.1 && !silent.test(second))) {
        // One beacon in a thousand has a wrong time.
        double sent =
            heard * (1 + MASTER_DRIFT)
                + 40e-6 * random.nextGaussian()
                + (second % 1000 == 500 + node ? 3 : 0);
        ByteBuffer beacon =
            ByteBuffer.allocate(10)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt((int) ticks(sent, 3600))
                .putInt((int) ticks(second + 0.002, ahead))
                .putShort((short) 200)
                .flip();
        chunks.add(
            new Playback.Chunk(
                heard + delay, new Envelope(Envelope.BEACON, node + 1, 1, beacon).encode()));
      }
      for (long first = 100L * second; first < 100L * (second + 1); first += SAMPLES) {
        if (first == 0 || random.nextDouble() > 0.1) {
          Readings readings =
              new Readings(0, first, ticks(first / 100.0, ahead), -70, new double[SAMPLES][1]);
          chunks.add(
              new Playback.Chunk(
                  truth((first + SAMPLES - 1) / 100.0, drifts[node], node)
                      + delay
                      - 0.005 * Math.log(random.nextDouble()),
                  new Envelope(Envelope.SAMPLES, node + 1, 1, readings.encode(accel)).encode()));
        }
      }
    }
    return chunks.stream();
  }

  private Bench run(int seconds, double[] drifts, IntPredicate silent) {
    PriorityQueue<Playback.Chunk> due =
        new PriorityQueue<>(Comparator.comparingDouble(Playback.Chunk::time));
    Iterator<Playback.Chunk> script =
        new Iterator<>() {
          private int second;

          @Override
          public boolean hasNext() {
            // The nodes' seconds drift apart, so they are made well ahead.
            while (second < seconds && (due.isEmpty() || due.peek().time() > second - 10)) {
              second(second++, drifts, silent).forEach(due::add);
            }
            return !due.isEmpty();
          }

          @Override
          public Playback.Chunk next() {
            return due.remove();
          }
        };
    return new Playback(null, script)
        .run(
            Device.OPEN.driver(null, null, null),
            bench ->
                bench.taker = slice -> slice.blocks().forEach(block -> compare(block, drifts)));
  }

  private void compare(Block block, double[] drifts) {
    int node = PLACES.indexOf(block.stream().name().replace("-accel", ""));
    long sample = block.endSample() - 1;
    errors[node] =
        Numbers.seconds(Duration.between(Bench.START, block.clock().timeOf(sample)))
            - truth(sample / 100.0, drifts[node], node);
    latest[node] = block;
    lost += block.reception().lostPackets();
    received += block.reception().packets();
    if (sample > 1000) {
      worst =
          Math.max(
              worst,
              Arrays.stream(errors).max().orElseThrow()
                  - Arrays.stream(errors).min().orElseThrow());
    }
  }

  @Test
  void keepsNodesWithinAMillisecondForTwelveHoursWithDriftLossAndWraps() {
    Bench bench =
        run(12 * 3600, new double[] {50e-6, -50e-6, 18.6e-6}, second -> second % 7200 > 7140);

    System.out.printf("The nodes were at most %.3f ms apart%n", 1e3 * worst);
    assertThat(worst).isPositive().isLessThan(0.001);
    assertThat(errors[0])
        .as("against the true time, which the least delay hides")
        .isBetween(0.003, 0.006);
    assertThat((double) lost / (lost + received)).isCloseTo(0.1, within(0.003));
    assertThat(1e6 * (latest[1].clock().rate() / 100 - 1)).isCloseTo(-50, within(8.0));
    assertThat(latest[1].reception().signalStrength()).isEqualTo(-70);
    assertThat(bench.ended).extracting(Recording::device).containsExactly("body-network");
    assertThat(bench.said).noneMatch(line -> line.startsWith("warning"));
  }

  @Test
  void flagsANodeThatIsOverAMillisecondASecondOffAndStillKeepsItsTime() {
    Bench bench = run(120, new double[] {0, 1.5e-3, 0.8e-3}, second -> false);

    assertThat(latest[1].marks())
        .singleElement()
        .satisfies(mark -> assertThat(Integer.parseInt(mark.value())).isCloseTo(1480, within(15)));
    assertThat(latest[2].marks()).isEmpty();
    assertThat(bench.said)
        .filteredOn(line -> line.contains("faulty"))
        .containsExactly(
            "warning: The clock of thigh-accel is 1.5 ms/s off the master's: the node is faulty");
    assertThat(worst).isLessThan(0.001);
  }
}
