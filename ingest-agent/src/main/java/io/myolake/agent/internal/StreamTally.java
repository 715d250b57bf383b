package io.myolake.agent.internal;

import io.myolake.agent.source.Survey;
import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.StreamInfo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Counts and digests the blocks of one stream. The digest covers the description, the values and
 * the marks, and is the same however they are cut into blocks or packed.
 */
final class StreamTally {
  private static final int MOST_LABELS = 100;

  private final StreamInfo stream;
  private final Set<String> labels = new LinkedHashSet<>();
  private final List<Double> first = new ArrayList<>();
  private final Sha256Digest values = new Sha256Digest();
  private final Map<String, MarkTally> marks = new TreeMap<>();
  private long nextPresent;
  private long end;
  private long held;
  private final Set<String> events = new LinkedHashSet<>();

  StreamTally(Block block) {
    stream = block.stream();
    for (double[] channel : block.values()) {
      first.add(channel[0]);
    }
    values.add(stream.name()).add(stream.modality().toString()).add(stream.layout().toString());
    values
        .add(Double.doubleToLongBits(stream.rate()))
        .add(stream.unit())
        .add(stream.channels().size());
    stream.channels().forEach(values::add);
    new TreeMap<>(stream.attributes()).forEach((name, value) -> values.add(name).add(value));
  }

  void add(Block block) {
    double[][] channels = block.values();
    int unbroken = 0;
    for (int i = 0; i < block.samples().count(); i++) {
      boolean present = false;
      for (int channel = 0; channel < channels.length && !present; channel++) {
        present = !Double.isNaN(channels[channel][i]);
      }
      long sample = block.firstSample() + i;
      if (!present) {
        values.add(channels, unbroken, i);
        unbroken = i + 1;
      } else if (sample != nextPresent) {
        // No value is infinite, so this cannot be taken for one.
        values.add(Double.doubleToLongBits(Double.POSITIVE_INFINITY)).add(sample);
      }
      nextPresent = present ? sample + 1 : nextPresent;
    }
    values.add(channels, unbroken, block.samples().count());
    for (Mark mark : block.marks()) {
      marks.computeIfAbsent(mark.kind(), kind -> new MarkTally()).add(mark);
      if (mark.kind().equals(Mark.LABEL) && labels.size() < MOST_LABELS) {
        labels.add(mark.value());
      }
      if (mark.kind().equals(Mark.EVENT) && events.size() < MOST_LABELS) {
        events.add(mark.value());
      }
    }
    end = block.endSample();
    held += block.samples().count();
  }

  Survey.StreamFacts facts() {
    return new Survey.StreamFacts(
        stream, held, end - held, List.copyOf(first), List.copyOf(labels), List.copyOf(events));
  }

  /** What it adds to its recording's digest. Call it once. */
  Consumer<Sha256Digest> finish() {
    ByteBuffer ofValues = values.finish();
    Map<String, ByteBuffer> ofMarks = new TreeMap<>();
    marks.forEach((kind, tally) -> ofMarks.put(kind, tally.digest.add(tally.end).finish()));
    return content -> {
      content.add(ofValues.duplicate()).add(end);
      ofMarks.forEach((kind, digest) -> content.add(kind).add(digest.duplicate()));
    };
  }

  /** Joins marks that only the end of a block has parted. */
  private static final class MarkTally {
    private final Sha256Digest digest = new Sha256Digest();
    private String value = "";
    private long end;

    void add(Mark mark) {
      if (mark.firstSample() != end || !mark.value().equals(value)) {
        digest.add(end).add(mark.firstSample()).add(mark.value());
      }
      value = mark.value();
      end = mark.firstSample() + mark.samples();
    }
  }
}
