package io.myolake.benchmarks.speed;

import io.myolake.infra.Backlog;
import io.myolake.infra.EmbeddedFlink;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.infra.Launch;
import io.myolake.infra.RunningJob;
import io.myolake.infra.StateFolder;
import io.myolake.jobs.LiveJob;
import io.myolake.jobs.Wiring;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Topics;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Times the job on a backlog of live frames. A first session comes before, which also warms the
 * compilers up.
 */
final class BacklogBenchmark {
  private static final int PARALLELISM = 2;

  private BacklogBenchmark() {}

  static void run(BenchmarkContext bench) throws IOException, InterruptedException {
    int bands = bench.number("bands", 100);
    int seconds = bench.number("seconds", 600);
    Path home = bench.folder().resolve("home");
    double taken = drain(home, bands, List.of(3 * Bands.REFERENCE_SECONDS, seconds));
    BenchmarkContext.expect(
        home, "select count(*) from features where session = '2'", bands * (20.0 * seconds - 3));
    bench.reportAgainstNumpy(
        "Draining %d s of %d bands from Kafka".formatted(seconds, bands),
        (double) bands * seconds * Bands.CHANNELS * Bands.RATE / taken,
        0.7);
    bench.reportCorrected(home);
  }

  /** Takes the seconds of each session, and gives those that the last has taken. */
  static double drain(Path home, int bands, List<Integer> sessions) throws IOException {
    Load load = new Bands(Modality.EMG, 200);
    LakeAddress lake = LakeAddress.of(home.resolve("lake"));
    LiveJob.prepare(lake, Recipe.defaults());
    try (EmbeddedKafka kafka = EmbeddedKafka.start(home.resolve("kafka"));
        EmbeddedFlink flink = EmbeddedFlink.start(PARALLELISM, home.resolve("scratch"));
        Backlog backlog = new Backlog(kafka.clientSettings())) {
      backlog.create(List.of(Topics.frames(Load.STUDY)), 4);
      // The live topic is not for frames that have waited.
      Wiring wiring =
          new Wiring(kafka.clientSettings(), Topics.cluster(backlog.cluster(), 1), lake, false);
      Launch launch =
          new Launch(
              new LiveJob(wiring, Recipe.defaults())::addTo,
              "",
              PARALLELISM,
              new StateFolder(home.resolve("state")),
              wiring.cluster(),
              Map.of(),
              null,
              false);
      double taken = 0;
      for (int session = 1; session <= sessions.size(); session++) {
        load.send(kafka.clientSettings(), bands, session, sessions.get(session - 1));
        long began = System.nanoTime();
        RunningJob job = flink.submit(launch);
        job.drain(backlog, left -> {});
        taken = BenchmarkContext.secondsSince(began);
        job.stop();
        backlog.trim();
      }
      return taken;
    }
  }
}
