package io.myolake.agent.simulator.internal;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * A study whose outcomes are known. Each subject is seen three times, two weeks apart, while clocks
 * go forward in New York and then in Berlin. A session begins at 23:58, local time, and lasts five
 * minutes, in the last of which the EMG is off the skin. A gyroscope is worn beside it for the
 * first three.
 *
 * <p>After a maximal contraction comes a task of 3 s in every 5. The treated need less effort for
 * it from visit to visit, and have less tremor. The electrodes' gain differs in each session.
 */
public final class RecoveryStudy {
  private static final List<String> VISITS = List.of("baseline", "week-2", "week-4");
  private static final List<String> ZONES =
      List.of("Europe/Berlin", "America/New_York", "Asia/Kolkata");
  private static final LocalDate FIRST_DAY = LocalDate.of(2026, 3, 2);
  private static final int EMG_RATE = 250;
  private static final int GYRO_RATE = 50;
  private static final int WORN_SECONDS = 240;
  private static final int GYRO_WINDOWS = 45;
  private static final double AT_REST = 0.002;

  /** The extensor's effort, as a share of the flexor's. */
  private static final double OPPOSED = 0.5;

  private RecoveryStudy() {}

  /** Writes the recordings, truth.csv, study.yaml, and last manifest.csv. */
  public static void write(Path folder, int subjects) throws IOException {
    List<String> manifest =
        new ArrayList<>(List.of("file,study,subject,session,start,modality,rate,unit,placement"));
    List<String> truth =
        new ArrayList<>(
            List.of(
                "subject,visit,day,wear_minutes,contractions,effort_percent,tremor_percent,tremor_power"));
    StringBuilder plan =
        new StringBuilder(
            """
        study: recovery
        visits: [{name: baseline, day: 0}, {name: week-2, day: 14}, {name: week-4, day: 28}]
        outcomes: {pairs: {wrist: [flexor, extensor]}}
        subjects:
        """);
    for (int subject = 1; subject <= subjects; subject++) {
      boolean treated = subject % 2 == 0;
      plan.append(
          "  s%s: {group: %s, time_zone: %s}\n"
              .formatted(
                  subject,
                  treated ? "treated" : "control",
                  ZONES.get((subject - 1) % ZONES.size())));
      Random random = new Random(new SplittableRandom(subject).nextLong());
      double illness = 0.6 + 0.4 * random.nextDouble();
      for (int visit = 0; visit < VISITS.size(); visit++) {
        double left = illness * (treated ? 1 - 0.25 * visit : 1);
        int shaking = (int) Math.round(0.8 * left * GYRO_WINDOWS * 2 / 3);
        String name = "s" + subject + "-" + VISITS.get(visit);
        LocalDate day = FIRST_DAY.plusWeeks(2L * visit);
        emg(folder.resolve(name + "-emg.csv"), 0.5 * left, random);
        gyro(folder.resolve(name + "-gyro.csv"), shaking, 30 * left, random);
        String session =
            ".csv,recovery,s" + subject + "," + VISITS.get(visit) + "," + day + "T23:58:00,";
        manifest.add(name + "-emg" + session + "emg," + EMG_RATE + ",uV,right forearm");
        manifest.add(name + "-gyro" + session + "gyro," + GYRO_RATE + ",deg/s,right wrist");
        truth.add(
            String.format(
                Locale.ROOT,
                "s%d,%s,%s,%d,%d,%.2f,%.2f,%.2f",
                subject,
                VISITS.get(visit),
                day,
                WORN_SECONDS / 60,
                WORN_SECONDS / 5 - 1,
                50 * left,
                150.0 * shaking / GYRO_WINDOWS,
                Math.pow(30 * left, 2) / 2));
      }
    }
    Files.write(folder.resolve("truth.csv"), truth);
    Files.writeString(folder.resolve("study.yaml"), plan);
    Files.write(folder.resolve("manifest.csv"), manifest);
  }

  /** A contraction is two steady tones, so that its RMS is known in each window. */
  private static void emg(Path file, double effort, Random random) throws IOException {
    double gain = 500 + 1000 * random.nextDouble();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("flexor,extensor,label\n");
      for (int i = 0; i < (WORN_SECONDS + 60) * EMG_RATE; i++) {
        double time = (double) i / EMG_RATE;
        boolean active = time >= 5 && time % 5 >= 1 && time % 5 < 4;
        boolean maximal = active && time < 10;
        double tones =
            StrictMath.sin(2 * Math.PI * 70 * time) + StrictMath.sin(2 * Math.PI * 85 * time + 1);
        for (double share : new double[] {1, OPPOSED}) {
          double level = maximal ? 1 : active ? share * effort : 0;
          out.write(
              (time < WORN_SECONDS
                      ? Math.round(100 * gain * (level * tones + AT_REST * random.nextGaussian()))
                          / 100.0
                      : 0)
                  + ",");
        }
        out.write(maximal ? "mvc\n" : "\n");
      }
    }
  }

  /**
   * The arm moves in every third window. The first so many of the others have tremor at 5 Hz. A
   * faint tremor at 10 Hz is always there, as in health.
   */
  private static void gyro(Path file, int shaking, double amplitude, Random random)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("x,y,z\n");
      for (int i = 0; i < 4 * GYRO_WINDOWS * GYRO_RATE; i++) {
        double turn = 2 * Math.PI * i / GYRO_RATE;
        int window = i / (4 * GYRO_RATE);
        double x =
            window % 3 == 2
                ? 60 * StrictMath.sin(turn)
                : window - window / 3 < shaking ? amplitude * StrictMath.sin(5 * turn) : 0;
        out.write(
            String.format(
                Locale.ROOT,
                "%.3f,%.3f,%.3f\n",
                x + 0.1 * random.nextGaussian(),
                StrictMath.sin(10 * turn),
                0.1 * random.nextGaussian()));
      }
    }
  }
}
