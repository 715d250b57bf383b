package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.infra.Backlog;
import io.myolake.infra.EmbeddedFlink;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.infra.Launch;
import io.myolake.infra.RunningJob;
import io.myolake.infra.StateFolder;
import io.myolake.jobs.LiveJob;
import io.myolake.jobs.Wiring;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Query;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Topics;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An embedded pipeline that nothing happens to, whose rows others are held against. */
final class Undisturbed implements AutoCloseable {
  private static final List<String> DERIVED =
      List.of(
          "features",
          "corrections",
          "quality",
          "gaps",
          "contractions",
          "envelopes",
          "streams",
          "totals",
          "late_frames");

  private final Path folder;
  private final EmbeddedKafka kafka;
  private final EmbeddedFlink flink;
  private final Backlog backlog;
  private final RunningJob job;

  Undisturbed(Path folder) throws IOException {
    this.folder = folder;
    kafka = EmbeddedKafka.start(folder.resolve("kafka"));
    flink = EmbeddedFlink.start(1, folder.resolve("scratch"));
    backlog = new Backlog(kafka.clientSettings());
    Wiring wiring =
        new Wiring(
            kafka.clientSettings(),
            backlog.cluster(),
            LakeAddress.of(folder.resolve("lake")),
            false);
    LiveJob.prepare(wiring.lake(), Recipe.defaults());
    job =
        flink.submit(
            new Launch(
                new LiveJob(wiring, Recipe.defaults())::addTo,
                "",
                1,
                new StateFolder(folder.resolve("state")),
                wiring.cluster(),
                Map.of(),
                null,
                false));
  }

  /** The frames of a subject's session, as a lake has them. */
  static List<Frame> frames(Lake lake, Subject subject, String session) throws IOException {
    List<Frame> frames = new ArrayList<>();
    StoredFrames.replay(lake, subject, 0, stored -> frames.add(stored.frame()));
    return frames.stream()
        .filter(frame -> frame.recording().id().session().equals(session))
        .sorted(Comparator.comparingLong(Frame::sequence))
        .toList();
  }

  void store(List<Frame> frames) throws IOException {
    backlog.create(
        frames.stream().map(frame -> Topics.frames(frame.recording().id().study())).toList(), 1);
    try (FrameSender sender = new FrameSender(kafka.clientSettings())) {
      for (Frame frame : frames) {
        sender.send(frame);
      }
      sender.flush();
    }
    job.drain(backlog, left -> {});
  }

  /**
   * Requires another lake to have the same derived rows, of which there must be some, where a
   * condition holds.
   */
  void assertSameAs(Lake other, String condition) throws Exception {
    String digests =
        DERIVED.stream()
            .map(
                table ->
                    "select '%s', count(*), sum(hash(t::varchar)) from %1$s t where %s"
                        .formatted(table, condition))
            .collect(Collectors.joining(" union all "));
    List<String> theirs = new ArrayList<>();
    List<String> ours = new ArrayList<>();
    Query.run(other, digests, row -> theirs.add(row.toString()));
    try (Lake lake = Lake.open(folder.resolve("lake"))) {
      Query.run(lake, digests, row -> ours.add(row.toString()));
    }
    assertThat(theirs)
        .containsExactlyInAnyOrderElementsOf(ours)
        .noneMatch(row -> row.startsWith("[features, 0,"));
  }

  @Override
  public void close() throws IOException {
    try (kafka;
        flink) {
      backlog.close();
    }
  }
}
