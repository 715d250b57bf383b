package io.myolake.lakehouse.internal.schema;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.BYTES;
import static io.myolake.engine.internal.batch.ColumnType.DOUBLE;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;
import static io.myolake.engine.internal.batch.ColumnType.struct;

import io.myolake.engine.internal.batch.Column;
import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.engine.internal.table.RejectTable;
import io.myolake.engine.internal.table.SharedColumns;
import io.myolake.lakehouse.internal.SampleChecksum;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Gap;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Reception;
import io.myolake.schemas.Reject;
import io.myolake.schemas.RiceCodec;
import io.myolake.schemas.Samples;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.AbstractList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** The frames. A row keeps every field of its frame. */
public final class FrameTable {
  /** The field of a block that tables of release 0.1.0 lack until they are opened for writing. */
  public static final String CHECKSUM = "checksum";

  /** Rough figures for memory: a block without its lists, and a small object. */
  private static final int BLOCK_BYTES = 400;

  private static final int OBJECT_BYTES = 40;

  private record Row(Frame frame, Origin origin, long number) {}

  /** A block with its samples as they are stored. */
  private record Encoded(Block block, String encoding, ByteBuffer data, long checksum) {}

  private static final Columns<Gap> GAP =
      run(Gap::firstSample, Gap::samples)
          .optional("channel", INT, "The channel, from 0, or null for all", Gap::channel);

  private static final Columns<Mark> MARK =
      run(Mark::firstSample, Mark::samples)
          .required(
              "kind",
              TEXT,
              "label, position, event, excitation, clock-fault or another",
              Mark::kind)
          .required("value", TEXT, "The text", Mark::value);

  private static final Columns<Reception> RECEPTION =
      new Columns<Reception>()
          .optional(
              "received_time",
              TIME,
              "When the last sample reached the agent from a live device",
              Reception::time)
          .optional(
              "device_time",
              LONG,
              "The device's own clock at the first sample, in microseconds",
              Reception::deviceMicros)
          .optional(
              "signal_strength",
              FLOAT,
              "The mean received signal strength, in dBm",
              Reception::signalStrength)
          .optional("packets", INT, "Packets received for this block", Reception::packets)
          .optional(
              "lost_packets", LONG, "Packets lost since the block before", Reception::lostPackets);

  private static final Columns<Encoded> BLOCK =
      new Columns<Encoded>()
          .with(SharedColumns.streamFacts(), own -> own.block.stream())
          .required(
              "first_sample",
              LONG,
              "The number of the block's first sample in the recording, from 0",
              own -> own.block.firstSample())
          .required(
              "samples",
              INT,
              "The number of samples of each channel, gaps included",
              own -> own.block.samples().count())
          .required(
              "sample_type",
              TEXT,
              "int8, int16, int24, int32, float32 or float64",
              own -> own.block.samples().type().toString())
          .required(
              "scale",
              listOf(DOUBLE),
              "value = sample * scale + offset; one for each channel, one for all, or none for 1",
              own -> own.block.samples().scale())
          .required(
              "offset",
              listOf(DOUBLE),
              "One for each channel, one for all, or none for 0",
              own -> own.block.samples().offset())
          .required(
              "encoding",
              TEXT,
              "plain: little-endian, one channel after the other. rice1: the same in a lossless code",
              Encoded::encoding)
          .required("data", BYTES, "The samples", Encoded::data)
          .required(
              "gaps",
              listOf(struct(GAP)),
              "The samples in data that are missing",
              own -> own.block.gaps())
          .required("marks", listOf(struct(MARK)), "Labels and positions", own -> own.block.marks())
          .required(
              "clock_sample",
              LONG,
              "Sample n is at clock_time + (n - clock_sample) / clock_rate",
              own -> own.block.clock().sample())
          .required("clock_time", TIME, "The time of clock_sample", own -> own.block.clock().time())
          .required(
              "clock_rate",
              DOUBLE,
              "The true sampling rate, in Hz",
              own -> own.block.clock().rate())
          .with(RECEPTION, own -> own.block.reception())
          .optional(
              CHECKSUM,
              LONG,
              "The CRC-32 of the samples in the plain encoding; null if they were stored without one",
              Encoded::checksum);

  static final TableSpec<Row> TABLE =
      SharedColumns.<Row>ofRecording(row -> row.frame.recording().id())
          .required(
              "sequence",
              LONG,
              "The frame's number in the recording, from 0",
              row -> row.frame.sequence())
          .required(
              "last", BOOLEAN, "Whether the frame ends the recording", row -> row.frame.last())
          .required(
              "start_time",
              TIME,
              "The time of its first sample",
              row -> first(row.frame, Block::firstSample, Comparator.naturalOrder()))
          .required(
              "end_time",
              TIME,
              "The time just after its last sample",
              row -> first(row.frame, Block::endSample, Comparator.reverseOrder()))
          .required("arrival_time", TIME, "The time of its Kafka message", row -> row.origin.time())
          .required(
              "blocks",
              listOf(struct(BLOCK)),
              "The samples: at most one block for each stream",
              row -> encodedLater(row.frame.blocks()))
          .required(
              "arrival",
              LONG,
              "Its place among its subject's frames, in the order in which they were stored; -1 if an edit has written it",
              Row::number)
          .required(
              "kafka_log",
              TEXT,
              "The cluster, topic and partition of its message",
              row -> row.origin.log())
          .required("kafka_offset", LONG, "The offset of its message", row -> row.origin.offset())
          .required(
              "rejects",
              listOf(struct(SharedColumns.reject())),
              "What could not be read in this slice",
              row -> row.frame.rejects())
          .required(
              "version", INT, "The version of the frame's Avro schema", row -> FrameCodec.VERSION)
          .required(
              "series",
              LONG,
              "Names the numbering to which sequence belongs",
              row -> row.frame.series())
          .required(
              "recording_start",
              TIME,
              "When the recording began",
              row -> row.frame.recording().start())
          .with(SharedColumns.recordingFacts(), row -> row.frame.recording())
          .table(
              "frames",
              Source.ORIGINAL,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each frame: the samples as they were sent, from which all else derives")
          .holding(row -> bytes(row.frame));

  private FrameTable() {}

  /** Stores a frame, which has this number among its subject's, and what it could not read. */
  public static void store(Frame frame, Origin origin, long number, RowSink rows) {
    rows.add(TABLE, new Row(frame, origin, number));
    for (Reject reject : frame.rejects()) {
      rows.add(
          RejectTable.TABLE, RejectTable.Row.of(frame.recording().id(), origin.time(), reject));
    }
  }

  private static <R> Columns<R> run(Column.Value<R> first, Column.Value<R> samples) {
    return new Columns<R>()
        .required(
            "first_sample", LONG, "The number of the run's first sample in the recording", first)
        .required("samples", INT, "The length of the run", samples);
  }

  private static Instant first(
      Frame frame, ToLongFunction<Block> sample, Comparator<Instant> order) {
    return frame.blocks().stream()
        .map(block -> block.clock().timeOf(sample.applyAsLong(block)))
        .min(order)
        .orElse(frame.recording().start());
  }

  /** Each is encoded when its file is written, on that thread. */
  private static List<Encoded> encodedLater(List<Block> blocks) {
    return new AbstractList<>() {
      @Override
      public Encoded get(int index) {
        Block block = blocks.get(index);
        Optional<ByteBuffer> code = RiceCodec.encode(block.samples());
        return new Encoded(
            block,
            code.isPresent() ? RiceCodec.ENCODING : Samples.ENCODING,
            code.orElseGet(block.samples()::data),
            SampleChecksum.of(block.samples().data()));
      }

      @Override
      public int size() {
        return blocks.size();
      }
    };
  }

  private static long bytes(Frame frame) {
    long bytes = frame.rejects().stream().mapToLong(RejectTable::bytes).sum();
    for (Block block : frame.blocks()) {
      int objects =
          block.stream().channels().size() + 3 * (block.gaps().size() + block.marks().size());
      bytes += BLOCK_BYTES + (long) OBJECT_BYTES * objects + block.samples().data().remaining();
      bytes += block.marks().stream().mapToLong(mark -> mark.value().length()).sum();
    }
    return bytes;
  }
}
