package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.settings.Numbers;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/**
 * Agents in processes of their own, which replay seeded files as one session of their subjects
 * until they are stopped.
 */
final class Load implements AutoCloseable {
  static final int RATE = 500;
  private static final int SAMPLES = 900 * RATE;

  final String study;
  final String session;
  private final Site site;
  private final Map<String, Daemon> agents = new TreeMap<>();
  private final Map<String, Path> files = new TreeMap<>();

  /**
   * The samples that each subject's agent had accepted when it ended, or at least when it was
   * killed.
   */
  private final Map<String, Long> accepted = new HashMap<>();

  private final Set<String> killed = new HashSet<>();

  Load(Site site, String study, String session, Random random, String... subjects)
      throws IOException {
    this.site = site;
    this.study = study;
    this.session = session;
    for (String subject : subjects) {
      files.put(
          subject,
          recording(site.folder.resolve(session + "-" + subject + ".csv"), SAMPLES, random));
      agents.put(
          subject,
          new Daemon(
              site.folder,
              "agent",
              "--replay",
              files.get(subject),
              "--rate",
              RATE,
              "--layout",
              "ring",
              "--speed",
              2,
              "--frame",
              "100ms",
              "--study",
              study,
              "--subject",
              subject,
              "--session",
              session,
              "--kafka",
              site.servers,
              "--home",
              edge(subject)));
    }
    for (Daemon agent : agents.values()) {
      agent.saying("Recording ");
    }
  }

  /**
   * Four gestures in turn, each strongest in a channel of its own, on a band that is turned at
   * random.
   */
  static Path recording(Path file, int samples, Random random) throws IOException {
    int turn = random.nextInt(8);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("1,2,3,4,5,6,7,8,label\n".replaceAll("\\d", "c$0"));
      for (int i = 0; i < samples; i++) {
        int gesture = i / (2 * RATE) % 5;
        for (int channel = 0; channel < 8; channel++) {
          int size =
              gesture == 0 ? 10 : 10 + 200 / (1 + Math.floorMod(channel + turn - 2 * gesture, 8));
          out.write(random.nextInt(-size, size) + ",");
        }
        out.write(gesture == 0 ? "rest\n" : "g" + gesture + "\n");
      }
    }
    return file;
  }

  Set<String> subjects() {
    return files.keySet();
  }

  private Path edge(String subject) {
    return site.folder.resolve("edge-" + subject);
  }

  void kill(String subject) {
    accepted.put(
        subject,
        Long.valueOf(
            Call.of("agent", "--send", "status", "--home", edge(subject))
                .succeeds()
                .out()
                .replaceFirst("(?s).*accepted_samples\\D+(\\d+).*", "$1")));
    agents.remove(subject).close();
    killed.add(subject);
  }

  /** Returns when Kafka has all that was accepted. */
  void finish() throws IOException, InterruptedException {
    for (Map.Entry<String, Daemon> agent : agents.entrySet()) {
      agent.getValue().stop();
      accepted.put(
          agent.getKey(),
          Long.valueOf(agent.getValue().found("Samples +([\\d,]+)").replace(",", "")));
    }
    for (String subject : subjects()) {
      Call.of("agent", "--drain", "--kafka", site.servers, "--home", edge(subject)).succeeds();
    }
  }

  /** Requires the frames to hold each accepted sample once, as the file has it. */
  void assertStored(String subject, List<Frame> frames) throws IOException {
    long stored = assertSamples(files.get(subject), frames);
    assertThat(stored)
        .isPositive()
        .isBetween(
            accepted.get(subject), killed.contains(subject) ? SAMPLES : accepted.get(subject));
  }

  static long assertSamples(Path file, List<Frame> frames) throws IOException {
    long next = 0;
    try (BufferedReader lines = Files.newBufferedReader(file)) {
      lines.readLine();
      for (Block block :
          frames.stream()
              .sorted(Comparator.comparingLong(Frame::sequence))
              .flatMap(frame -> frame.blocks().stream())
              .toList()) {
        assertThat(block.firstSample()).isEqualTo(next);
        double[][] values = block.values();
        for (int i = 0; i < values[0].length; i++, next++) {
          StringBuilder row = new StringBuilder();
          for (double[] channel : values) {
            row.append(Numbers.plain(channel[i])).append(',');
          }
          assertThat(lines.readLine()).startsWith(row);
        }
      }
    }
    return next;
  }

  @Override
  public void close() {
    agents.values().forEach(Daemon::close);
  }
}
