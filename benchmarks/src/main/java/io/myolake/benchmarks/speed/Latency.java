package io.myolake.benchmarks.speed;

import io.myolake.schemas.Modality;
import io.myolake.schemas.Topics;
import io.myolake.signal.Doubles;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
 * of the live topic has the window. A load generator that is late counts against it.
 */
final class Latency {
  private static final int WARM_UP_SECONDS = 60;
  private static final int WINDOW = 200;
  private static final long PACKET_NANOS = 1_000_000_000L * LiveAgent.PACKET_SAMPLES / Bands.RATE;
  private static final Pattern WINDOW_OF =
      Pattern.compile("\"subject\":\"p(\\d+)\",\"session\":\"2\".*\"first_sample\":(\\d+),");

  private final int bands;
  private final long packets;
  private final List<Double> millis = new ArrayList<>();
  private volatile long began;

  private Latency(int bands, int seconds) {
    this.bands = bands;
    packets = TimeUnit.SECONDS.toNanos(WARM_UP_SECONDS + seconds) / PACKET_NANOS;
  }

  static void run(Bench bench) throws IOException, InterruptedException {
    int seconds = bench.number("seconds", 120);
    Latency latency = new Latency(bench.number("bands", 100), seconds);
    Duration frame = Duration.ofMillis(bench.number("frame-ms", 50));
    List<LiveAgent> agents = new ArrayList<>();
    try (Served served =
        new Served(
            bench.folder().resolve("home"), "", "", new Bands(Modality.EMG, 200), latency.bands)) {
      try {
        for (int band = 0; band < latency.bands; band++) {
          agents.add(
              new LiveAgent(bench.folder().resolve("spool-" + band), band, frame, served.kafka));
        }
        latency.measure(agents, served.kafka, 20L * seconds * latency.bands);
      } finally {
        for (LiveAgent agent : agents) {
          agent.close();
        }
      }
    }
    double[] all = latency.millis.stream().mapToDouble(Double::doubleValue).toArray();
    bench.report(
        Figure.of(
                "From agent to live topic, %d bands with `--frame %dms`: 99th percentile"
                    .formatted(latency.bands, frame.toMillis()),
                Doubles.quantile(all, 0.99),
                "ms")
            .atMost(100));
    bench.report(Figure.of("The median", Doubles.quantile(all, 0.5), "ms"));
  }

  /** The bands' windows end at different moments, as those of real ones would. */
  private long due(int band, long packet) {
    return began + (packet + band % 5) * PACKET_NANOS;
  }

  private void measure(List<LiveAgent> agents, Map<String, String> kafka, long windows)
      throws IOException, InterruptedException {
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
      Thread devices = new Thread(() -> play(agents), "bands");
      devices.start();
      while (millis.size() < windows
          && System.nanoTime() - due(0, packets) < TimeUnit.MINUTES.toNanos(1)) {
        for (ConsumerRecord<String, String> message : consumer.poll(Duration.ofMillis(100))) {
          note(message.value());
        }
      }
      devices.join();
    }
    if (millis.size() != windows) {
      throw new IOException(
          "Cannot trust the benchmark: " + millis.size() + " of " + windows + " windows have come");
    }
  }

  private void note(String message) {
    Matcher window = WINDOW_OF.matcher(message).region(0, message.indexOf("\"start_time\""));
    if (window.find()) {
      long packet = (Long.parseLong(window.group(2)) + WINDOW - 1) / LiveAgent.PACKET_SAMPLES;
      if (packet * PACKET_NANOS >= TimeUnit.SECONDS.toNanos(WARM_UP_SECONDS) && packet < packets) {
        millis.add(
            (double) (System.nanoTime() - due(Integer.parseInt(window.group(1)), packet)) / 1e6);
      }
    }
  }

  /** It goes on for a second after the last packet that counts, so that the last frame is cut. */
  private void play(List<LiveAgent> agents) {
    for (long tick = 0; tick < packets + 100; tick++) {
      while (System.nanoTime() - due(0, tick) < 0) {
        LockSupport.parkNanos(due(0, tick) - System.nanoTime());
      }
      for (int band = 0; band < bands; band++) {
        if (tick >= band % 5) {
          agents.get(band).receive(tick - band % 5);
        }
      }
    }
  }
}
