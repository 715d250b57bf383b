package io.myolake.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** Files of four gestures and rest round a ring, in four rounds of 10 s at 200 Hz. */
record RingStudy(Path folder) {
  static final int ROUND = 2000;

  Path home() {
    return folder.resolve("home");
  }

  /**
   * The manifest's row of a day on which the ring is turned by whole electrodes. A day's samples
   * are the same for every subject.
   *
   * @param naming from the gesture to its label after the first round
   */
  String row(String subject, int day, int electrodes, boolean reference, IntUnaryOperator naming)
      throws IOException {
    Random random = new Random(day);
    StringBuilder text = new StringBuilder("a,b,c,d,e,f,g,h,label\n");
    for (int sample = 0; sample < 4 * ROUND; sample++) {
      int gesture = sample / 400 % 5;
      for (int channel = 0; channel < 8; channel++) {
        double reach =
            Math.exp(2 * Math.cos(Math.PI / 4 * (channel - electrodes) - 0.35 * gesture * gesture));
        text.append(Math.round(random.nextGaussian() * (10 + 8 * gesture * reach))).append(',');
      }
      text.append("g").append(sample < ROUND ? gesture : naming.applyAsInt(gesture)).append('\n');
    }
    Files.writeString(folder.resolve(subject + "-" + day + ".csv"), text);
    return "%1$s-%2$d.csv,%1$s,day%2$d,2026-01-0%2$dT09:00:00Z,200,ring,%3$s\n"
        .formatted(subject, day, reference);
  }

  String row(String subject, int day, int electrodes) throws IOException {
    return row(subject, day, electrodes, false, gesture -> gesture);
  }

  Call run(String rows, Object... flags) throws IOException {
    Path manifest =
        Files.writeString(
            folder.resolve("manifest.csv"),
            "file,subject,session,start,rate,layout,reference\n" + rows);
    return call(Stream.concat(Stream.of("run", "--manifest", manifest), Stream.of(flags)).toArray())
        .succeeds();
  }

  Call call(Object... args) {
    return Call.of(Stream.concat(Stream.of(args), Stream.of("--home", home())).toArray());
  }

  List<String> sql(String query) {
    return Call.sql(home(), query);
  }
}
