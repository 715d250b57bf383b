package io.myolake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.LakeTable;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes a release's home for {@link UpgradeTest}, with a record of what that release read from it.
 * Run it with the release's own jars on the class path, and the zip file to write.
 */
final class ReleasedHome {
  static final int RATE = 200;
  static final int WINDOWS = 160;

  /** The file with a line for each table: a query of its columns, and what that gave. */
  static final String TABLES = "tables.tsv";

  /** The file with the digest of a dataset's export. */
  static final String EXPORT = "export.sha256";

  private static final int SAMPLES = WINDOWS * RATE / 5;
  private static final int CHANNELS = 8;

  private ReleasedHome() {}

  static Instant start(int day) {
    return Instant.parse("2025-12-31T09:00:00Z").plus(Duration.ofDays(day));
  }

  /** Four gestures in turn, on a band that is turned by two more channels each day. */
  static Path day(Path folder, int day) throws IOException {
    Random random = new Random(day);
    StringBuilder text = new StringBuilder("a,b,c,d,e,f,g,h,label\n");
    for (int i = 0; i < SAMPLES; i++) {
      int gesture = i / (2 * RATE) % 4;
      for (int channel = 0; channel < CHANNELS; channel++) {
        double angle = 2 * Math.PI * (channel - 2 * day - 2 * gesture) / CHANNELS;
        double size = 6 * StrictMath.exp(StrictMath.cos(angle));
        text.append(Math.round(size * random.nextGaussian())).append(',');
      }
      text.append('g').append(gesture).append('\n');
    }
    return Files.writeString(folder.resolve("day" + day + ".csv"), text);
  }

  /** The query, its number of rows and their digest, in whatever order they come. */
  static String digest(Path home, String query) throws NoSuchAlgorithmException {
    List<String> rows = CommandAccess.jsonLines(home, query).sorted().toList();
    return query + "\t" + rows.size() + "\t" + sha256(String.join("\n", rows));
  }

  static String export(Path home, Path out) throws IOException, NoSuchAlgorithmException {
    call(home, "dataset", "export", "corrected-p1", "--format", "csv", "--out", out);
    return sha256(Files.readString(out.resolve("data.csv")));
  }

  private static String sha256(String text) throws NoSuchAlgorithmException {
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
  }

  private static void call(Path home, Object... args) {
    Call.of(Stream.concat(Stream.of(args), Stream.of("--home", home)).toArray()).succeeds();
  }

  /**
   * Two subjects, each with a named reference and promoted models. The job has taken over p1's
   * handover and is within p1's third day. That of p2 still waits.
   */
  public static void main(String[] args) throws Exception {
    Path folder = Files.createTempDirectory("fixture");
    Path home = folder.resolve("home");
    List<String> manifest = new ArrayList<>(List.of("file,subject,session,start"));
    for (int day = 1; day <= 3; day++) {
      for (String subject :
          day == 1 ? List.of("p1") : day == 2 ? List.of("p1", "p2") : List.of("p2")) {
        manifest.add(
            day(folder, day).getFileName() + "," + subject + ",day" + day + "," + start(day));
      }
    }
    Path list = Files.write(folder.resolve("manifest.csv"), manifest);
    call(home, "run", "--manifest", list, "--rate", RATE, "--layout", "ring", "--step", "200ms");
    annotate(folder, home);
    call(home, "reprocess", "--subject", "p1", "--reference", "day2");
    call(home, "maintain");
    train(home, "p1", "day2");
    call(home, "dataset", "create", "force", "--split", "none", "--targets", "force");
    call(home, "train", "force", "--random-features", 20, "--promote");
    Fixture.leaveOpen(
        home,
        day(folder, 3),
        RATE,
        new RecordingId("default", "p1", "day3", "live"),
        start(3),
        () -> {
          call(home, "reprocess", "--subject", "p2", "--reference", "day3");
          call(home, "maintain");
          train(home, "p2", "day3");
        });
    Files.writeString(home.resolve(EXPORT), export(home, folder.resolve("export")));
    List<String> tables = new ArrayList<>();
    for (LakeTable table : LakeTable.values()) {
      String columns =
          Call.sql(home, "select column_name from (describe " + table + ")").stream()
              .collect(Collectors.joining("\", \"", "\"", "\""));
      tables.add(digest(home, "select " + columns + " from " + table));
    }
    Files.write(home.resolve(TABLES), tables);
    Fixture.zip(home, Path.of(args[0]));
    System.exit(0);
  }

  private static void annotate(Path folder, Path home) throws IOException {
    StringBuilder targets = new StringBuilder("subject,session,time,force\n");
    for (int second = 0; second < 16; second++) {
      targets
          .append("p1,day1,")
          .append(start(1).plusSeconds(second))
          .append(',')
          .append(second / 2)
          .append('\n');
    }
    String facts = "subject,date,group\np1,2026-01-01,stroke\np2,,control\n";
    String labels = "subject,session,label\np2,day2,unsure\n";
    for (String text : List.of(targets.toString(), facts, labels)) {
      call(
          home, "annotate", Files.writeString(Files.createTempFile(folder, "notes", ".csv"), text));
    }
  }

  /** A model of plain features and one of corrected ones, from the reference session. */
  private static void train(Path home, String subject, String session) {
    String where = "subject = '" + subject + "' and session = '" + session + "'";
    String plain = "plain-" + subject;
    String corrected = "corrected-" + subject;
    call(
        home, "dataset", "create", plain, "--split", "time", "--features", "mav", "--where", where);
    call(
        home,
        "dataset",
        "create",
        corrected,
        "--split",
        "time",
        "--features",
        "mav",
        "--where",
        where,
        "--corrected");
    call(home, "train", plain, "--name", "plain", "--model", "svm", "--promote");
    call(home, "train", corrected, "--name", "corrected", "--evaluate", "repetitions", "--promote");
  }
}
