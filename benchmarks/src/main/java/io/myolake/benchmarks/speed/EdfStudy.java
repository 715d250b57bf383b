package io.myolake.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Bands' sessions as EDF files, with a manifest. */
final class EdfStudy {
  private EdfStudy() {}

  /** Gives the manifest. Each session is on a day of its own. */
  static Path write(Path folder, int subjects, int firstSession, int sessions, int seconds)
      throws IOException {
    Files.createDirectories(folder);
    StringBuilder manifest = new StringBuilder("file,subject,session,start,layout\n");
    for (int session = firstSession; session < firstSession + sessions; session++) {
      for (int subject = 0; subject < subjects; subject++) {
        String name = "p" + subject + "-" + session + ".edf";
        writeFile(folder.resolve(name), subject, session, seconds);
        manifest.append(
            "%s,p%d,%d,%s,ring\n"
                .formatted(
                    name,
                    subject,
                    session,
                    Instant.parse("2026-01-01T00:00:00Z").plus(Duration.ofDays(session))));
      }
    }
    return Files.writeString(folder.resolve("manifest.csv"), manifest);
  }

  private static void writeFile(Path file, int subject, int session, int seconds)
      throws IOException {
    StringBuilder header =
        new StringBuilder(
            "%-168s01.01.2600.00.00%-52d%-8d%-8d%-4d"
                .formatted("0", 256 * (Bands.CHANNELS + 1), seconds, 1, Bands.CHANNELS));
    for (int channel = 1; channel <= Bands.CHANNELS; channel++) {
      header.append("EMG %-12d".formatted(channel));
    }
    for (String field :
        List.of(
            " ".repeat(80),
            "uV      ",
            "-32768  ",
            "32767   ",
            "-32768  ",
            "32767   ",
            " ".repeat(80),
            "%-8d".formatted(Bands.RATE),
            " ".repeat(32))) {
      header.append(field.repeat(Bands.CHANNELS));
    }
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(header.toString().getBytes(UTF_8));
      ByteBuffer record =
          ByteBuffer.allocate(Short.BYTES * Bands.CHANNELS * Bands.RATE)
              .order(ByteOrder.LITTLE_ENDIAN);
      for (long first = 0; first < (long) seconds * Bands.RATE; first += Bands.RATE) {
        for (int channel = 0; channel < Bands.CHANNELS; channel++) {
          for (int i = 0; i < Bands.RATE; i++) {
            record.putShort(Bands.count(subject, session, channel, first + i));
          }
        }
        out.write(record.clear().array());
      }
    }
  }
}
