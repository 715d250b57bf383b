package io.myolake.benchmarks.speed;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Topics;
import io.myolake.signal.Doubles;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * From the moment when the packet with a window's last sample is due at the agent, until a consumer
 * of the live topic has the window. A load generator that is late counts against it. Some bands
 * have a whole agent, and their windows are timed. The others only send their frames: a hundred
 * agents would take one of the two cores, where real ones have computers of their own.
 */
final class LatencyBenchmark {
  private static final int WINDOW = 200;
  private static final double GIVEN_UP_MILLIS = 60_000;
  private static final long PACKET_NANOS = 1_000_000_000L * LiveAgent.PACKET_SAMPLES / Bands.RATE;
  private static final Pattern WINDOW_OF =
      Pattern.compile("\"subject\":\"p(\\d+)\",\"session\":\"2\".*\"first_sample\":(\\d+),");

  private final int bands;
  private final List<LiveAgent> agents = new ArrayList<>();
  private final Bands others;
  private final long warmUp;
  private final long packets;
  private final List<Double> millis = new ArrayList<>();
  private volatile long began;

  private LatencyBenchmark(int bands, int warmUpSeconds, int seconds, Duration frame) {
    this.bands = bands;
    others = new Bands(Modality.EMG, (int) frame.toMillis() * Bands.RATE / 1000);
    warmUp = TimeUnit.SECONDS.toNanos(warmUpSeconds) / PACKET_NANOS;
    packets = warmUp + TimeUnit.SECONDS.toNanos(seconds) / PACKET_NANOS;
  }

  static void run(BenchmarkContext bench) throws IOException, InterruptedException {
    int seconds = bench.number("seconds", 120);
    Duration frame = Duration.ofMillis(bench.number("frame-ms", 50));
    if (frame.toMillis() % 10 != 0 || 1000 % frame.toMillis() != 0) {
      throw new IOException(
          "Invalid --frame-ms "
              + frame.toMillis()
              + ": must be a multiple of 10 that divides 1000");
    }
    LatencyBenchmark latency =
        new LatencyBenchmark(
            bench.number("bands", 100), bench.number("warm-up", 180), seconds, frame);
    List<LiveAgent> agents = latency.agents;
    try (UpProcess served =
        new UpProcess(
            bench.folder().resolve("home"), "", "", new Bands(Modality.EMG, 200), latency.bands)) {
      try {
        for (int band = 0; band < Math.min(latency.bands, bench.number("agents", 10)); band++) {
          agents.add(
              new LiveAgent(bench.folder().resolve("spool-" + band), band, frame, served.kafka));
        }
        latency.measure(served.kafka);
      } finally {
        for (LiveAgent agent : agents) {
          agent.close();
        }
      }
    }
    long missing = latency.windows() - latency.millis.size();
    // The job does not send what is a minute late.
    latency.millis.addAll(Collections.nCopies((int) missing, GIVEN_UP_MILLIS));
    double[] all = latency.millis.stream().mapToDouble(Double::doubleValue).toArray();
    bench.report(
        Figure.of(
                "From agent to live topic, %d bands with `--frame %dms`: 99th percentile"
                    .formatted(latency.bands, frame.toMillis()),
                Doubles.quantile(all, 0.99),
                "ms")
            .atMost(100));
    bench.report(Figure.of("The 90th percentile", Doubles.quantile(all, 0.9), "ms"));
    bench.report(Figure.of("The median", Doubles.quantile(all, 0.5), "ms"));
    bench.report(
        Figure.of(
                "Windows that never came, and count as a minute late", (double) missing, "windows")
            .atMost(0));
  }

  /** The bands' windows end at different moments, as those of real ones would. */
  private long due(int band, long packet) {
    return began + (packet + band % 5) * PACKET_NANOS;
  }

  /** How many are timed. Each band has 20 a second. */
  private long windows() {
    return 20 * TimeUnit.NANOSECONDS.toSeconds((packets - warmUp) * PACKET_NANOS) * agents.size();
  }

  private void measure(Map<String, String> kafka) throws IOException, InterruptedException {
    long windows = windows();
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            new HashMap<String, Object>(kafka),
            new StringDeserializer(),
            new StringDeserializer())) {
      String topic = Topics.live(Load.STUDY);
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(each -> new TopicPartition(topic, each.partition()))
              .toList());
      consumer.poll(Duration.ofSeconds(1));
      began = System.nanoTime();
      FutureTask<Boolean> devices = new FutureTask<>(() -> play(kafka));
      new Thread(devices, "bands").start();
      while (millis.size() < windows
          && System.nanoTime() - due(0, packets) < TimeUnit.MINUTES.toNanos(1)) {
        for (ConsumerRecord<String, String> message : consumer.poll(Duration.ofMillis(100))) {
          note(message.value());
        }
      }
      devices.get();
    } catch (ExecutionException e) {
      throw new IOException("Cannot play the bands: " + e.getMessage(), e);
    }
    if (millis.size() > windows) {
      throw new IOException(
          "Cannot trust the benchmark: " + millis.size() + " of " + windows + " windows have come");
    }
  }

  private void note(String message) {
    Matcher window = WINDOW_OF.matcher(message).region(0, message.indexOf("\"start_time\""));
    if (window.find() && Integer.parseInt(window.group(1)) < agents.size()) {
      long packet = (Long.parseLong(window.group(2)) + WINDOW - 1) / LiveAgent.PACKET_SAMPLES;
      if (packet >= warmUp && packet < packets) {
        millis.add(
            (double) (System.nanoTime() - due(Integer.parseInt(window.group(1)), packet)) / 1e6);
      }
    }
  }

  /** It goes on for a second after the last packet that counts, so that the last frame is cut. */
  private boolean play(Map<String, String> kafka) throws IOException {
    Instant start = Instant.now();
    long perFrame = others.frameLength().toNanos() / PACKET_NANOS;
    try (FrameSender sender = new FrameSender(kafka)) {
      for (long tick = 0; tick < packets + 100; tick++) {
        while (System.nanoTime() - due(0, tick) < 0) {
          LockSupport.parkNanos(due(0, tick) - System.nanoTime());
        }
        for (int band = 0; band < bands; band++) {
          long packet = tick - band % 5;

          if (packet >= 0 && band < agents.size()) {
            agents.get(band).receive(packet);
          } else if (packet >= 0 && (packet + 1) % perFrame == 0) {
            sender.send(others.frame(band, 2, start, packet / perFrame, false));
          }
        }
      }
      sender.flush();
    }
    return true;
  }
}
