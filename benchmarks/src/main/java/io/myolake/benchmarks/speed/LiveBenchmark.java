package io.myolake.benchmarks.speed;

import io.myolake.schemas.Modality;
import io.myolake.schemas.internal.live.CompactWindows;
import io.myolake.schemas.internal.live.LiveForm;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Live devices at their own pace, through real spools into {@code up} with the launcher's own
 * settings. Every window is counted on the live topic and in the tables.
 */
final class LiveBenchmark {
  private static final int MOST_LAG = 30;

  /** With a lag of this many seconds the case has failed, and ends. */
  private static final int HOPELESS = 120;

  /**
   * The devices start one after the other within this many seconds, or within a tenth of a short
   * run.
   */
  private static final int SPREAD = 60;

  /** A run of this many seconds must have seen upkeep rewrite the landed files. */
  private static final int WITH_UPKEEP = 1200;

  private static final long TICK_NANOS = 2_000_000;

  private final BenchmarkContext bench;
  private final Load load;
  private final int devices;
  private final int perAgent;
  private final LiveForm form;
  private final int seconds;
  private final Path home;
  private final AtomicLong made = new AtomicLong();
  private volatile boolean givenUp;

  private LiveBenchmark(BenchmarkContext bench, Load load, int devices, int perAgent, LiveForm form)
      throws IOException {
    this.bench = bench;
    this.load = load;
    this.devices = devices;
    this.perAgent = perAgent;
    this.form = form;
    seconds = bench.number("seconds", WITH_UPKEEP);
    home = bench.folder().resolve("home");
  }

  static void gateways(BenchmarkContext bench) throws IOException, InterruptedException {
    bands(
        bench,
        bench.scaled("bands", 1000),
        Ward.GATEWAY,
        LiveForm.COMPACT,
        "bands through gateways, with the compact form");
  }

  static void connections(BenchmarkContext bench) throws IOException, InterruptedException {
    bands(bench, bench.scaled("bands", 500), 1, LiveForm.JSON, "bands with an agent each");
  }

  private static void bands(
      BenchmarkContext bench, int bands, int perAgent, LiveForm form, String kind)
      throws IOException, InterruptedException {
    LiveBenchmark live =
        new LiveBenchmark(bench, new Bands(Modality.EMG, 200), bands, perAgent, form);
    if (live.run(kind)) {
      BenchmarkContext.expect(
          live.home,
          "select count(*) from features where session = '2'",
          4.0 * live.made.get() - 3.0 * bands);
      bench.reportCorrected(live.home);
    }
  }

  static void matrices(BenchmarkContext bench) throws IOException, InterruptedException {
    new LiveBenchmark(
            bench,
            new MatrixLoad(bench.folder()),
            bench.scaled("matrices", 30),
            Ward.GATEWAY,
            LiveForm.COMPACT)
        .run("sensor matrices through a gateway, with the compact form");
  }

  /** Gives false if the job has fallen behind for good. */
  private boolean run(String kind) throws IOException, InterruptedException {
    try (UpProcess served = new UpProcess(bench, form, load, devices);
        LagWatch watch = new LagWatch(home, served.kafka);
        // It need not have each window at once.
        LiveListener listener =
            new LiveListener(
                served.kafka,
                Map.of("fetch.min.bytes", 1 << 20, "fetch.max.wait.ms", 100),
                message -> form == LiveForm.JSON ? 1 : CompactWindows.decode(message).size());
        Ward ward = new Ward(bench.folder(), devices, perAgent, load.frameLength(), served.kafka)) {
      double own = CommandProcess.cpuSeconds(ProcessHandle.current());
      double cpu = CommandProcess.cpuSeconds(served.up.handle());
      Map<StageTimes.Stage, Double> stages = StageTimes.of(served.up.handle());
      long began = System.nanoTime();
      Thread playing = new Thread(() -> play(ward), "devices");
      playing.setDaemon(true);
      playing.start();
      double worst = 0;
      for (int looks = 0; playing.isAlive() && !givenUp; looks++) {
        worst = Math.max(worst, watch.lag(made.get()));
        if (looks % 20 == 0) {
          watch.measureLanded();
        }
        served.up.check();
        givenUp = worst > HOPELESS;
        playing.join(500);
      }
      double lasted = BenchmarkContext.secondsSince(began);
      bench.report(
          Figure.of(
                  "%,d live %s, for %.0f s%s: the tables' largest lag"
                      .formatted(devices, kind, lasted, givenUp ? ", and given up" : ""),
                  worst,
                  "s")
              .atMost(MOST_LAG));
      double bandSeconds = (double) made.get() / (double) load.frames(1);
      bench.report(
          Figure.of(
              "Processor time of `up`, with its broker, for a second of one",
              1e3 * (CommandProcess.cpuSeconds(served.up.handle()) - cpu) / bandSeconds,
              "ms"));
      StageTimes.of(served.up.handle())
          .forEach(
              (stage, total) ->
                  bench.report(
                      Figure.of(
                          "Of that, " + stage.label,
                          1e3 * (total - stages.getOrDefault(stage, 0.0)) / bandSeconds,
                          "ms")));
      bench.report(
          Figure.of(
              "That of the agents and the listener",
              1e3 * (CommandProcess.cpuSeconds(ProcessHandle.current()) - own) / bandSeconds,
              "ms"));
      playing.join();
      ward.close();
      if (givenUp) {
        served.up.handle().destroyForcibly();
        return false;
      }
      served.backlog.await(left -> served.up.check());
      bench.report(
          Figure.of(
                  "Peak memory of both",
                  (CommandProcess.peakBytes(served.up.handle())
                          + CommandProcess.peakBytes(ProcessHandle.current()))
                      / 1e9,
                  "GB")
              .atMost(4));
      count(listener);
      watch.landed().ifPresent(bench::report);
      if (watch.landed().isEmpty() && seconds >= WITH_UPKEEP) {
        bench.report(
            Figure.of("Rounds of upkeep that have rewritten landed files", 0, "rounds").atLeast(1));
      }
      return true;
    }
  }

  private void count(LiveListener listener) throws IOException, InterruptedException {
    // Each recording has one more frame, which ends it.
    BenchmarkContext.expect(
        home, "select count(*) from frames where session = '2'", (double) made.get() + devices);
    double windows =
        BenchmarkContext.ask(home, "select count(*) from features where session = '2'");
    bench.report(
        Figure.of(
                "Of their %,.0f windows in the tables, not on the live topic once"
                    .formatted(windows),
                Math.abs(windows - (double) listener.await((long) windows, 10)),
                "windows")
            .atMost(0));
  }

  /** The devices' frames end at different moments, as those of real ones would. */
  private void play(Ward ward) {
    long frame = load.frameLength().toNanos();
    long spread = load.frames(Math.min(SPREAD, seconds / 10));
    long stride = stride();
    Instant start = Instant.now();
    long began = System.nanoTime();
    for (long turn = 0; turn < load.frames(seconds) && !givenUp; turn++) {
      for (int place = 0; place < devices; place++) {
        // Neighbours in time are of different agents.
        int device = (int) (place * stride % devices);
        long first = spread * device / devices;
        long early = began + (turn + 1) * frame + frame * place / devices - System.nanoTime();
        if (early > 0) {
          LockSupport.parkNanos(early + TICK_NANOS);
        }
        if (turn >= first) {
          ward.add(
              device, load.frame(device, 2, start.plusNanos(first * frame), turn - first, false));
          made.incrementAndGet();
        }
      }
    }
    IntStream.range(0, devices).forEach(device -> ward.outlet(device).end());
  }

  /** It has no factor in common with the number of devices, so its multiples reach each once. */
  private int stride() {
    int stride = perAgent + 1;
    while (!BigInteger.valueOf(stride).gcd(BigInteger.valueOf(devices)).equals(BigInteger.ONE)) {
      stride++;
    }
    return stride;
  }
}
