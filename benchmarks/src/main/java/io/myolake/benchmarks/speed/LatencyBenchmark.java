package io.myolake.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.schemas.Modality;
import io.myolake.schemas.internal.live.LiveForm;
import io.myolake.signal.Doubles;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * From the moment when the packet with a window's last sample is due at the agent, until a consumer
 * of the live topic has the window. A load generator that is late counts against it. Some bands
 * have a whole agent each, and their windows are timed. The others' frames go through gateways.
 */
final class LatencyBenchmark {
  private static final int WINDOW = 200;
  private static final double GIVEN_UP_MILLIS = 60_000;
  private static final long PACKET_NANOS = 1_000_000_000L * PacketBand.PACKET_SAMPLES / Bands.RATE;
  private static final long SPREAD_PACKETS = TimeUnit.SECONDS.toNanos(30) / PACKET_NANOS;
  private static final Pattern WINDOW_OF =
      Pattern.compile("\"subject\":\"p(\\d+)\",\"session\":\"2\".*?\"first_sample\":(\\d+),");

  /** Those fields are within so many bytes. */
  private static final int HEAD = 256;

  private final int bands;
  private final int timed;
  private final Duration frame;
  private final long warmUp;
  private final long packets;
  private final List<Double> millis = new ArrayList<>();
  private volatile long began;

  private LatencyBenchmark(BenchmarkContext bench, int bands) throws IOException {
    this.bands = bands;
    timed = Math.min(bands, bench.number("agents", 10));
    frame = Duration.ofMillis(bench.number("frame-ms", 50));
    if (frame.toMillis() % 10 != 0 || 1000 % frame.toMillis() != 0) {
      throw new IOException(
          "Invalid --frame-ms "
              + frame.toMillis()
              + ": must be a multiple of 10 that divides 1000");
    }
    warmUp = TimeUnit.SECONDS.toNanos(bench.number("warm-up", 180)) / PACKET_NANOS;
    packets = warmUp + TimeUnit.SECONDS.toNanos(bench.number("seconds", 600)) / PACKET_NANOS;
  }

  static void run(BenchmarkContext bench) throws IOException, InterruptedException {
    int bands = bench.scaled("bands", 200);
    new LatencyBenchmark(bench, bands).measure(bench, bands <= bench.scale(20) ? 50 : 100);
  }

  private void measure(BenchmarkContext bench, int target)
      throws IOException, InterruptedException {
    // Each band has 20 a second.
    long windows = 20 * TimeUnit.NANOSECONDS.toSeconds((packets - warmUp) * PACKET_NANOS) * timed;
    try (UpProcess served =
            new UpProcess(bench, LiveForm.JSON, new Bands(Modality.EMG, 200), bands);
        LiveListener listener = new LiveListener(served.kafka, Map.of(), this::note);
        Ward agents = new Ward(bench.folder().resolve("agents"), timed, 1, frame, served.kafka);
        Ward gateways =
            new Ward(
                bench.folder().resolve("gateways"),
                bands - timed,
                Ward.GATEWAY,
                frame,
                served.kafka)) {
      play(agents, gateways);
      listener.await(windows, 60);
    }
    long missing = windows - millis.size();
    if (missing < 0) {
      throw new IOException(
          "Cannot trust the benchmark: " + millis.size() + " of " + windows + " windows have come");
    }
    // The job does not send what is a minute late.
    millis.addAll(Collections.nCopies((int) missing, GIVEN_UP_MILLIS));
    double[] all = millis.stream().mapToDouble(Double::doubleValue).toArray();
    bench.report(
        Figure.of(
                "From agent to live topic, %d bands with `--frame %dms`: 99th percentile"
                    .formatted(bands, frame.toMillis()),
                Doubles.quantile(all, 0.99),
                "ms")
            .atMost(target));
    bench.report(Figure.of("The 90th percentile", Doubles.quantile(all, 0.9), "ms"));
    bench.report(Figure.of("The median", Doubles.quantile(all, 0.5), "ms"));
    bench.report(
        Figure.of(
                "Windows that never came, and count as a minute late", (double) missing, "windows")
            .atMost(0));
  }

  /**
   * The tick of a band's first packet. The bands begin one after the other, and their windows end
   * at different moments, as those of real ones would.
   */
  private long start(int band) {
    return SPREAD_PACKETS * band / bands / 5 * 5 + band % 5;
  }

  private long due(int band, long packet) {
    return began + (start(band) + packet) * PACKET_NANOS;
  }

  private int note(byte[] message) {
    Matcher window =
        WINDOW_OF.matcher(new String(message, 0, Math.min(HEAD, message.length), UTF_8));
    if (window.find() && Integer.parseInt(window.group(1)) < timed) {
      long packet = (Long.parseLong(window.group(2)) + WINDOW - 1) / PacketBand.PACKET_SAMPLES;
      if (packet >= warmUp && packet < packets) {
        millis.add(
            (double) (System.nanoTime() - due(Integer.parseInt(window.group(1)), packet)) / 1e6);
        return 1;
      }
    }
    return 0;
  }

  /** It goes on for a second after the last packet that counts, so that the last frame is cut. */
  private void play(Ward agents, Ward gateways) {
    List<PacketBand> whole =
        IntStream.range(0, timed)
            .mapToObj(band -> new PacketBand(band, frame, agents.outlet(band)))
            .toList();
    Bands others = new Bands(Modality.EMG, (int) frame.toMillis() * Bands.RATE / 1000);
    long perFrame = frame.toNanos() / PACKET_NANOS;
    Instant start = Instant.now();
    began = System.nanoTime();
    for (long tick = 0; tick < start(timed - 1) + packets + 100; tick++) {
      while (System.nanoTime() - due(0, tick) < 0) {
        LockSupport.parkNanos(due(0, tick) - System.nanoTime());
      }
      for (int band = 0; band < bands; band++) {
        long packet = tick - start(band);
        if (packet >= 0 && band < timed) {
          whole.get(band).receive(packet);
        } else if (packet >= 0 && (packet + 1) % perFrame == 0) {
          gateways.add(
              band - timed,
              others.frame(
                  band, 2, start.plusNanos(start(band) * PACKET_NANOS), packet / perFrame, false));
        }
      }
    }
    whole.forEach(PacketBand::close);
  }
}
