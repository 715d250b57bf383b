package io.myolake.benchmarks.faults;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.benchmarks.speed.Bands;
import io.myolake.benchmarks.speed.Load;
import io.myolake.infra.Backlog;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.KafkaException;

/**
 * The same study for every round: four bands that send three sessions each, and a subject whose two
 * are files.
 */
final class SimulatedStudy {
  /** The subject who withdraws. */
  static final String LEAVING = "p3";

  static final String OF_FILES = "files";

  private static final int BANDS = 4;
  private static final int SESSIONS = 3;
  private static final int SECONDS = 40;

  /** The bands' frames, in the order of time. */
  final List<Frame> frames = new ArrayList<>();

  /** The command that stores the files. */
  final List<String> run;

  SimulatedStudy(Path folder) throws IOException {
    Bands bands = new Bands(Modality.EMG, 200);
    for (int session = 1; session <= SESSIONS; session++) {
      for (long sequence = 0; sequence < bands.frames(SECONDS); sequence++) {
        for (int subject = 0; subject < BANDS; subject++) {
          frames.add(
              bands.frame(
                  subject,
                  session,
                  start(session),
                  sequence,
                  sequence == bands.frames(SECONDS) - 1));
        }
      }
    }
    StringBuilder manifest = new StringBuilder("file,study,subject,session,rate,layout,start\n");
    for (int session = 1; session <= 2; session++) {
      try (Writer out = Files.newBufferedWriter(folder.resolve(session + ".csv"))) {
        out.write("a,b,c,d,e,f,g,h\n");
        for (long sequence = 0; sequence < bands.frames(SECONDS); sequence++) {
          double[][] values =
              bands.frame(BANDS, session, start(session), sequence, false).blocks().get(0).values();
          for (int i = 0; i < values[0].length; i++) {
            for (int channel = 0; channel < values.length; channel++) {
              out.write((int) values[channel][i] + (channel + 1 < values.length ? "," : "\n"));
            }
          }
        }
      }
      manifest.append(
          "%d.csv,%s,%s,%1$d,1000,ring,%s\n"
              .formatted(session, Load.STUDY, OF_FILES, start(session)));
    }
    run =
        List.of(
            "run",
            "--manifest",
            Files.writeString(folder.resolve("manifest.csv"), manifest).toString());
  }

  private static Instant start(int session) {
    return Instant.parse("2026-03-01T09:00:00Z").plus(Duration.ofDays(session));
  }

  /** Sends some frames again and again, as an agent would, until Kafka has taken them all. */
  static void send(Installation site, List<Frame> frames, Duration pause)
      throws IOException, InterruptedException {
    Installation.await(
        "sending",
        () -> {
          site.up();
          try (Backlog backlog = new Backlog(site.kafka);
              FrameSender sender = new FrameSender(site.kafka)) {
            backlog.create(List.of(Topics.frames(Load.STUDY)), 4);
            for (Frame frame : frames) {
              sender.send(frame);
              LockSupport.parkNanos(pause.toNanos());
            }
            sender.flush();
            return true;
          } catch (IOException | KafkaException e) {
            return false;
          }
        });
  }
}
