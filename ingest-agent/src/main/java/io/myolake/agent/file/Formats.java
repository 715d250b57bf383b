package io.myolake.agent.file;

import io.myolake.agent.binary.Wfdb;
import io.myolake.agent.export.MyoCapture;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.FormatSource;
import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.Plugins;
import io.myolake.agent.internal.SignalColumns;
import io.myolake.agent.internal.TableConverter;
import io.myolake.agent.internal.array.BrainVision;
import io.myolake.agent.radio.SigMf;
import io.myolake.agent.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the format of a file. One that has none is read as a plain table. */
final class Formats {
  private static final List<Format> ALL = Plugins.of(Format.class);
  private static final List<TableConverter> TABLES = Plugins.of(TableConverter.class);

  private Formats() {}

  /** Those of the files that are taken from a folder. */
  static List<String> endings() {
    return Stream.of(
            Stream.of(".csv", ".tsv", ".txt"),
            ALL.stream().flatMap(format -> format.endings().stream()),
            TABLES.stream().flatMap(table -> table.endings().stream()),
            Stream.of(".sigmf-meta"))
        .flatMap(each -> each)
        .distinct()
        .toList();
  }

  /**
   * @param given the format that the user has named, if any
   */
  static Source open(Opening file, @Nullable Format given, SignalColumns signal)
      throws IOException {
    boolean regular = Files.isRegularFile(file.path());
    for (Format format : given != null ? List.of(given) : regular ? ALL : List.<Format>of()) {
      Contents contents = format.read(file);
      if (contents != null) {
        try {
          contents = Bids.annotate(file, contents);
          signal.applyTo(contents, file);
        } catch (IOException | RuntimeException e) {
          contents.close();
          throw e;
        }
        return new FormatSource(contents, file);
      }
    }
    for (TableConverter table : regular ? TABLES : List.<TableConverter>of()) {
      if (table.recognises(file)) {
        return TableStreams.converted(table, file, signal);
      }
    }
    if (regular) {
      UnreadFormats.refuse(file);
    }
    return TableStreams.of(file, signal);
  }

  /** The file that stands for the recording of which this one is a part; mostly the same. */
  static Path leader(Path file) {
    return Stream.of(
            MyoCapture.emgOf(file),
            Wfdb.headerOf(file),
            BrainVision.headerOf(file),
            SigMf.metaOf(file))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(file);
  }
}
