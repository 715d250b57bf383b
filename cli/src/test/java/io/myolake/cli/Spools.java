package io.myolake.cli;

import io.myolake.agent.file.FileInput;
import io.myolake.agent.file.FileInputs;
import io.myolake.agent.file.Key;
import io.myolake.agent.live.Messages;
import io.myolake.agent.source.Source;
import io.myolake.agent.spool.Spool;
import io.myolake.agent.spool.SpoolWriter;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;

/** Spools as an agent without a network leaves them. */
final class Spools {
  private Spools() {}

  /** Puts a text file into a spool, as a live recording of some time. */
  static Recording fill(Path folder, Path file, int rate, RecordingId id, Instant start)
      throws IOException {
    Recording recording = Recording.of(id, start);
    FileInput input =
        new FileInputs(
                Map.of(
                    Key.RATE,
                    String.valueOf(rate),
                    Key.LAYOUT,
                    "ring",
                    Key.START,
                    start.toString()),
                null,
                warning -> {},
                failure -> {})
            .at(file)
            .get(0);
    try (Spool spool = new Spool(folder, 1 << 30);
        SpoolWriter writer = new SpoolWriter(spool, Messages.NONE);
        Source source = input.open(warning -> {})) {
      for (Source.Slice slice = source.next(); slice != null; slice = source.next()) {
        writer.add(recording, slice);
      }
      writer.end();
    }
    return recording;
  }
}
