package io.myolake.lakehouse;

import io.myolake.lakehouse.internal.FrameReplay;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.RiceCodec;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.jspecify.annotations.Nullable;

/**
 * Reads a subject's frames back from the lake, a recording at a time, with about one file in
 * memory.
 */
public final class StoredFrames {
  private final Table table;
  private final Subject subject;
  private final Map<RecordingId, List<Piece>> pieces = new HashMap<>();

  /** The frames of the file that was read last, since the next recording is often in it too. */
  private Map<RecordingId, List<Stored>> cached = Map.of();

  private @Nullable DataFile cachedFile;

  /** A file with frames of a recording, and the lowest of their numbers. */
  private record Piece(DataFile file, long first) {}

  /** A frame, its Kafka message, and its number among its subject's frames. */
  public record Stored(Frame frame, Origin origin, long number) {}

  /** Takes frames. */
  public interface Sink {
    /** Takes the next one. */
    void accept(Stored frame) throws IOException;
  }

  /** It has the frames that are stored now. */
  public StoredFrames(Lake lake, Subject subject) throws IOException {
    this.subject = subject;
    table = lake.table(LakeTable.FRAMES);
    for (DataFile file : Lake.plan(table.newScan().filter(subject.rows()))) {
      Map<RecordingId, Long> firsts = new HashMap<>();
      try (CloseableIterable<Record> rows =
          ParquetRows.checked(
              table,
              file,
              table.schema().select("study", "subject", "session", "recording", "sequence"),
              subject.rows())) {
        for (Record record : rows) {
          TableRow row = new TableRow(record);
          if (Subject.of(row.id()).equals(subject)) {
            firsts.merge(row.id(), row.whole("sequence"), Math::min);
          }
        }
      }
      firsts.forEach(
          (id, first) ->
              pieces.computeIfAbsent(id, key -> new ArrayList<>()).add(new Piece(file, first)));
    }
    pieces.values().forEach(own -> own.sort(Comparator.comparingLong(Piece::first)));
  }

  /** Gives a recording's frames in the order of their numbers. */
  public void read(RecordingId id, Sink sink) throws IOException {
    List<Piece> own = pieces.getOrDefault(id, List.of());
    NavigableMap<Long, Stored> waiting = new TreeMap<>();
    for (int i = 0; i < own.size(); i++) {
      load(own.get(i).file)
          .getOrDefault(id, List.of())
          .forEach(stored -> waiting.put(stored.frame.sequence(), stored));
      long next = i + 1 < own.size() ? own.get(i + 1).first : Long.MAX_VALUE;
      while (!waiting.isEmpty() && waiting.firstKey() < next) {
        sink.accept(waiting.pollFirstEntry().getValue());
      }
    }
  }

  private Map<RecordingId, List<Stored>> load(DataFile file) throws IOException {
    if (cachedFile == null || !cachedFile.location().equals(file.location())) {
      cached = new HashMap<>();
      try (CloseableIterable<Record> rows =
          ParquetRows.checked(table, file, table.schema(), subject.rows())) {
        for (Record record : rows) {
          TableRow row = new TableRow(record);
          if (pieces.containsKey(row.id())) {
            cached.computeIfAbsent(row.id(), id -> new ArrayList<>()).add(FrameRows.stored(row));
          }
        }
      }
      cachedFile = file;
    }
    return cached;
  }

  /** Gives a subject's frames from a number on, in the order in which they were stored. */
  public static void replay(Lake lake, Subject subject, long from, Sink sink) throws IOException {
    FrameReplay.run(
        lake,
        subject,
        from,
        sink,
        (file, damage) -> {
          throw damage;
        });
  }

  /** The samples of a stored block in the plain encoding. */
  public static byte[] plain(
      String encoding, byte[] data, SampleType type, int channels, int samples) {
    return switch (encoding) {
      case Samples.ENCODING -> data;
      case RiceCodec.ENCODING -> RiceCodec.decode(data, type, channels, samples);
      default ->
          throw new IllegalStateException(
              "Cannot read samples in the encoding \"" + encoding + "\": upgrade Myolake");
    };
  }
}
