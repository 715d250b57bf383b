package io.myolake.benchmarks.speed;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/**
 * Sends live devices' frames to {@code up} at their own pace, and watches how far the tables lag.
 */
final class LiveBenchmark {
  /** What docs/speed.md advises for so many devices. */
  private static final int COMMIT_SECONDS = 30;

  private static final String JAVA = "-Xmx2600m";

  /** With a lag of this many seconds the case has failed, and ends. */
  private static final int HOPELESS = 6 * COMMIT_SECONDS;

  private LiveBenchmark() {}

  static void bands(BenchmarkContext bench) throws IOException, InterruptedException {
    if (run(bench, new Bands(Modality.EMG, 200), bench.number("bands", 1000), "bands")) {
      bench.reportCorrected(bench.folder().resolve("home"));
    }
  }

  static void matrices(BenchmarkContext bench) throws IOException, InterruptedException {
    run(bench, new MatrixLoad(bench.folder()), bench.number("matrices", 50), "sensor matrices");
  }

  /** Gives false if the job has fallen behind for good. */
  private static boolean run(BenchmarkContext bench, Load load, int devices, String kind)
      throws IOException, InterruptedException {
    int seconds = bench.number("seconds", 600);
    Path home = bench.folder().resolve("home");
    double[] worst = new double[4];
    try (UpProcess served =
            new UpProcess(
                home, "flink: {checkpoint-every: " + COMMIT_SECONDS + "s}", JAVA, load, devices);
        FrameSender sender = new FrameSender(served.kafka);
        Admin admin = Admin.create(new HashMap<String, Object>(served.kafka))) {
      long before = committed(admin);
      double cpu =
          CommandProcess.cpuSeconds(served.up.handle())
              + CommandProcess.cpuSeconds(ProcessHandle.current());
      Instant start = Instant.now();
      long began = System.nanoTime();
      double between = (double) load.frameLength().toNanos() / devices;
      long frames = load.frames(seconds) * devices;
      int asked = 0;
      for (long frame = 0; frame < frames; frame++) {
        long early = began + (long) ((double) frame * between) - System.nanoTime();
        if (early > 0) {
          TimeUnit.NANOSECONDS.sleep(early + TimeUnit.MILLISECONDS.toNanos(10));
        }
        sender.send(load.frame((int) (frame % devices), 2, start, frame / devices, false));
        double now = BenchmarkContext.secondsSince(began);
        if (now > asked) {
          asked++;
          int quarter = (int) (4 * frame / frames);
          double stored = (double) (committed(admin) - before) * between / 1e9;
          worst[quarter] = Math.max(worst[quarter], now - stored);
          served.up.check();
          if (now - stored > HOPELESS) {
            bench.report(
                Figure.of(
                        "%,d live %s: the tables' lag after %d s, when the case was given up"
                            .formatted(devices, kind, asked),
                        now - stored,
                        "s")
                    .atMost(2 * COMMIT_SECONDS));
            served.up.handle().destroyForcibly();
            return false;
          }
        }
      }
      sender.flush();
      cpu =
          CommandProcess.cpuSeconds(served.up.handle())
              + CommandProcess.cpuSeconds(ProcessHandle.current())
              - cpu;
      // The first quarter begins with none. Where commits fall moves the largest lag by a few
      // seconds.
      bench.report(
          Figure.of(
                  "%,d live %s for %d s: the tables' largest lag in the last quarter"
                      .formatted(devices, kind, seconds),
                  worst[3],
                  "s")
              .against("in the second", worst[1])
              .atMost(1.15));
      bench.report(
          Figure.of(
              "Their processor time, with broker and load generator",
              cpu / BenchmarkContext.secondsSince(began),
              "cores"));
      served.backlog.await(left -> served.up.check());
      bench.report(
          Figure.of(
                  "Their peak memory, likewise",
                  (CommandProcess.peakBytes(served.up.handle())
                          + CommandProcess.peakBytes(ProcessHandle.current()))
                      / 1e9,
                  "GB")
              .atMost(4));
      BenchmarkContext.expect(
          home,
          "select count(*) from frames where subject = 'p0' and session = '2'",
          (double) load.frames(seconds));
      return true;
    }
  }

  private static long committed(Admin admin) throws IOException, InterruptedException {
    try {
      return admin
          .listConsumerGroupOffsets(Topics.GROUP)
          .partitionsToOffsetAndMetadata()
          .get()
          .values()
          .stream()
          .mapToLong(OffsetAndMetadata::offset)
          .sum();
    } catch (ExecutionException e) {
      throw new IOException("Cannot read the job's offsets: " + e.getMessage(), e);
    }
  }
}
