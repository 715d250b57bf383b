package io.myolake.agent.file;

import io.myolake.agent.binary.C3d;
import io.myolake.agent.binary.Edf;
import io.myolake.agent.binary.Mat;
import io.myolake.agent.binary.Wfdb;
import io.myolake.agent.binary.Xdf;
import io.myolake.agent.export.Exports;
import io.myolake.agent.export.MyoCapture;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.FormatSource;
import io.myolake.agent.format.Opening;
import io.myolake.agent.radio.SigMf;
import io.myolake.agent.source.Source;
import io.myolake.agent.text.TextSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The formats that describe themselves. A file that is none of them is read as a plain table. */
final class Formats {
  private static final List<Format> ALL =
      List.of(new Edf(), new Xdf(), new C3d(), new Mat(), new Wfdb(), new Exports());

  private Formats() {}

  static Source open(Opening file) throws IOException {
    for (Format format : Files.isRegularFile(file.path()) ? ALL : List.<Format>of()) {
      Contents contents = format.read(file);
      if (contents != null) {
        try {
          contents = Bids.annotate(file, contents);
        } catch (IOException | RuntimeException e) {
          contents.close();
          throw e;
        }
        return new FormatSource(contents, file);
      }
    }
    return new TextSource(
        file.path(), file.place(), file.described(), file.options(), file.warnings());
  }

  /** The file that stands for the recording of which this one is a part; mostly the same. */
  static Path leader(Path file) {
    return Stream.of(MyoCapture.emgOf(file), Wfdb.headerOf(file), SigMf.metaOf(file))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(file);
  }
}
