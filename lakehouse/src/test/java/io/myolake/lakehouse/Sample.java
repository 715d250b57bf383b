package io.myolake.lakehouse;

import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.DatasetExport;
import io.myolake.lakehouse.dataset.Draft;
import io.myolake.lakehouse.dataset.Selection;
import io.myolake.lakehouse.dataset.Split;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Progress;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.lakehouse.write.Rows;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Table;

/** Puts made-up recordings into a lake, as the live job would. */
public final class Sample {
  public static final Instant START = Instant.parse("2026-03-01T10:00:00Z");

  /** Windows are 200 samples at 1 kHz, every 50. */
  public static final int STEP = 50;

  public final Lake lake;
  private long offset;

  public Sample(Lake lake) throws IOException {
    this.lake = lake;
    offset = Progress.of(lake).of("log");
    lake.addFeatures(Map.of("mav", "Mean absolute value"));
    Recipes.add(lake, "r1", "{\"version\": 1}");
  }

  public static RecordingId id(String subject, String session) {
    return new RecordingId("default", subject, session, "r");
  }

  /**
   * The commit of a recording that starts some days after the first, with a label for each window.
   */
  public Commit prepare(
      Recording recording, int channels, int windows, IntFunction<String> labels) {
    LakeWriter writer = new LakeWriter(lake, 1 << 24);
    Rows rows = writer.from(new Origin("log", offset++, START));
    RecordingId id = recording.id();
    rows.recording(recording, "r1", offset, "none");
    rows.stream(
        id,
        new StreamInfo(
            "emg", Modality.EMG, Layout.NONE, 1000, null, StreamInfo.numbered(channels), Map.of()),
        200,
        STEP,
        List.of("mav"));
    for (int k = 0; k < windows; k++) {
      rows.window(window(recording, channels, k, labels.apply(k)));
    }
    rows.totals(
        id,
        new StoredRecording.Totals(
            "emg", recording.start().plusMillis(windows * STEP + 150), 0, 0, windows, null));
    return writer.prepare();
  }

  public static WindowRow window(Recording recording, int channels, int k, String label) {
    float[] plain = new float[channels];
    float[] corrected = new float[channels];
    for (int channel = 0; channel < channels; channel++) {
      plain[channel] = k + channel / 10f;
      corrected[channel] = -plain[channel];
    }
    Instant start = recording.start().plusMillis((long) STEP * k);
    return new WindowRow(
        recording.id(),
        "emg",
        "r1",
        (long) STEP * k,
        start,
        start.plusMillis(200),
        label,
        null,
        null,
        Double.NaN,
        k == 7 ? List.of("flat") : List.of(),
        k == 7 ? Map.of("flat", List.of(1)) : Map.of(),
        Map.of("mav", plain),
        Map.of("mav", corrected),
        null,
        Map.of());
  }

  /** A recording of 80 windows in two channels: rest, fist, rest, fist. */
  public void add(String subject, String session, int day) {
    prepare(
            Recording.of(id(subject, session), START.plus(Duration.ofDays(day))),
            2,
            80,
            k -> k / 20 % 2 == 0 ? "rest" : "fist")
        .publish(lake);
  }

  /** A whole recording of frames of 2 channels of seeded counts, with no derived rows. */
  public List<Frame> addFrames(String subject, String session, int count, int samples) {
    Recording recording = Recording.of(id(subject, session), START);
    StreamInfo stream =
        new StreamInfo(
            "emg", Modality.EMG, Layout.NONE, 1000, "uV", StreamInfo.numbered(2), Map.of());
    LakeWriter writer = new LakeWriter(lake, 1 << 28);
    Random random = new Random(offset);
    List<Frame> frames = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[][] values = {
        random.ints(samples, -900, 900).asDoubleStream().toArray(),
        random.ints(samples, -900, 900).asDoubleStream().toArray()
      };
      long first = (long) i * samples;
      frames.add(
          new Frame(
              recording,
              7,
              i,
              i == count - 1,
              List.of(
                  new Block(
                      stream,
                      first,
                      Samples.narrowest(values, samples),
                      List.of(),
                      List.of(new Mark(Mark.LABEL, "g" + i % 3, first, samples)),
                      new SampleClock(0, START, 1000),
                      null)),
              List.of()));
      Origin origin = new Origin("log", offset++, START);
      Rows rows = writer.from(origin);
      rows.frame(frames.get(i), origin, origin.offset());
      if (i == count - 1) {
        rows.recording(recording, "r1", offset, "none");
        rows.totals(
            recording.id(),
            new StoredRecording.Totals(
                "emg", START.plusMillis(first + samples), first + samples, 0, 0, null));
      }
    }
    writer.prepare().publish(lake);
    return frames;
  }

  public List<Frame> frames(String subject) throws IOException {
    List<Frame> frames = new ArrayList<>();
    StoredFrames.replay(
        lake, new Subject("default", subject), 0, stored -> frames.add(stored.frame()));
    return frames;
  }

  /** The first of a subject's data files. */
  public Path file(LakeTable table, String subject) throws IOException {
    return Lake.path(
            lake.table(table), lake.plan(table, new Subject("default", subject).rows()).get(0))
        .orElseThrow();
  }

  /** Flips one bit, or flips it back. */
  public static void flip(Path file, long place, int bit) throws IOException {
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek(place);
      int value = bytes.read();
      bytes.seek(place);
      bytes.write(value ^ 1 << bit);
    }
  }

  /** Puts a table's data files under other names, as if another program had written them. */
  public void rename(LakeTable name, UnaryOperator<Path> to) throws IOException {
    Table table = lake.table(name);
    RewriteFiles rewrite =
        table.newRewrite().validateFromSnapshot(table.currentSnapshot().snapshotId());
    for (DataFile file : Lake.plan(table.newScan().includeColumnStats())) {
      Path path = Lake.path(table, file).orElseThrow();
      Path next = to.apply(path);
      Files.createDirectories(next.getParent());
      Files.copy(path, next);
      rewrite
          .deleteFile(file)
          .addFile(
              org.apache.iceberg.DataFiles.builder(table.specs().get(file.specId()))
                  .copy(file)
                  .withPath(next.toString())
                  .build());
    }
    rewrite.commit();
  }

  public List<String> query(String sql) throws Exception {
    List<String> rows = new ArrayList<>();
    Query.run(lake, sql, values -> rows.add(values.toString()));
    return rows;
  }

  public static Selection selection(String condition, String... targets) {
    return new Selection(
        null,
        null,
        null,
        List.of(),
        false,
        condition,
        0,
        List.of("mixed-label"),
        targets.length == 0,
        List.of(targets));
  }

  public Dataset dataset(String name, Selection selection, Split.By by, String... test)
      throws Exception {
    try (Draft draft = Draft.of(lake, selection, List.of(), List.of())) {
      draft.split(new Split(by, List.of(test), 0.25, 1));
      return draft.save(name);
    }
  }

  /** The lines of a dataset's export as CSV, with its cells as they are. */
  public List<String> export(String name, Path folder) throws Exception {
    List<String> lines = new ArrayList<>();
    try (Windows windows = Windows.open(lake, Dataset.named(lake, name))) {
      new DatasetExport(lake, windows, out -> values -> lines.add(values.toString()), warning -> {})
          .write(DatasetExport.Format.CSV, folder);
    }
    return lines;
  }
}
