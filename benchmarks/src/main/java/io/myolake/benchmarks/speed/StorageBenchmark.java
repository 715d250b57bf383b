package io.myolake.benchmarks.speed;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.expressions.Expressions;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/**
 * The data files of the frames table, with their labels, times and names, against xz of the bare
 * samples. xz gets them in both orders, and the smaller result counts.
 */
final class StorageBenchmark {
  private StorageBenchmark() {}

  static void run(BenchmarkContext bench) throws IOException, InterruptedException {
    Path home = bench.folder().resolve("home");
    Optional<String> given = bench.option("manifest");
    CommandProcess.time(
        home,
        "run",
        "--manifest",
        given.isPresent()
            ? given.get()
            : EdfStudy.write(bench.folder().resolve("files"), 2, 1, 1, 120).toString());
    CommandProcess.time(home, "maintain");
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      ByteArrayOutputStream byChannel = new ByteArrayOutputStream();
      ByteArrayOutputStream byInstant = new ByteArrayOutputStream();
      for (RecordingId id : StoredRecording.all(lake).keySet()) {
        Map<String, List<Samples>> streams = new TreeMap<>();
        new StoredFrames(lake, Subject.of(id))
            .read(
                id,
                stored ->
                    stored
                        .frame()
                        .blocks()
                        .forEach(
                            block ->
                                streams
                                    .computeIfAbsent(
                                        block.stream().name(), name -> new ArrayList<>())
                                    .add(block.samples())));
        streams.values().forEach(blocks -> pack(blocks, byChannel, byInstant));
      }
      long stored =
          lake.plan(LakeTable.FRAMES, Expressions.alwaysTrue()).stream()
              .mapToLong(DataFile::fileSizeInBytes)
              .sum();
      bench.report(
          Figure.of(
                  "`frames` of "
                      + (given.isPresent() ? "the manifest" : "simulated bands")
                      + ", after `maintain`",
                  (double) stored / 1e6,
                  "MB")
              .against("xz", Math.min(xz(byChannel), xz(byInstant)) / 1e6)
              .atMost(1));
    }
  }

  private static void pack(
      List<Samples> blocks, ByteArrayOutputStream byChannel, ByteArrayOutputStream byInstant) {
    int channels = blocks.get(0).channels();
    int width = blocks.stream().mapToInt(block -> block.type().bytes()).max().orElseThrow();
    for (int channel = 0; channel < channels; channel++) {
      for (Samples block : blocks) {
        for (int i = 0; i < block.count(); i++) {
          put(block, channel, i, width, byChannel);
        }
      }
    }
    for (Samples block : blocks) {
      for (int i = 0; i < block.count() * channels; i++) {
        put(block, i % channels, i / channels, width, byInstant);
      }
    }
  }

  /**
   * A quiet block of a text file has a narrower type than its device, so the sign fills the rest.
   */
  private static void put(
      Samples block, int channel, int sample, int width, ByteArrayOutputStream out) {
    int own = block.type().bytes();
    int at = (channel * block.count() + sample) * own;
    ByteBuffer data = block.data();
    for (int i = 0; i < width; i++) {
      out.write(i < own ? data.get(at + i) : data.get(at + own - 1) >> 7);
    }
  }

  private static int xz(ByteArrayOutputStream plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (XZOutputStream out = new XZOutputStream(packed, new LZMA2Options())) {
      plain.writeTo(out);
    }
    return packed.size();
  }
}
