package io.myolake.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.SampleClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sensor matrices, which all loop through one simulated recording. */
final class MatrixLoad implements Load {
  private static final Duration LOOP = Duration.ofSeconds(30);

  private final List<Frame> loop = new ArrayList<>();
  private final Map<String, Long> samples = new HashMap<>();

  MatrixLoad(Path folder) throws IOException, InterruptedException {
    Path home = folder.resolve("matrix-home");
    String files = folder.resolve("matrix").toString();
    CommandProcess.time(
        home, "simulate", files, "--profile", "matrix", "--length", LOOP.toSeconds() + "s");
    CommandProcess.time(home, "run", files);
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      StoredFrames.replay(
          lake,
          lake.subjects(LakeTable.FRAMES).iterator().next(),
          0,
          stored -> loop.add(stored.frame()));
    }
    loop.forEach(
        frame ->
            frame.blocks().forEach(block -> samples.put(block.stream().name(), block.endSample())));
  }

  @Override
  public Duration frameLength() {
    return LOOP.dividedBy(loop.size());
  }

  @Override
  public Frame frame(int subject, int session, Instant start, long sequence, boolean last) {
    List<Block> blocks =
        loop.get((int) (sequence % loop.size())).blocks().stream()
            .map(
                block ->
                    new Block(
                        block.stream(),
                        block.firstSample()
                            + sequence
                                / loop.size()
                                * requireNonNull(samples.get(block.stream().name())),
                        block.samples(),
                        List.of(),
                        List.of(),
                        new SampleClock(0, start, block.stream().rate()),
                        null))
            .toList();
    return new Frame(Load.recording(subject, session, start), 1, sequence, last, blocks, List.of());
  }
}
